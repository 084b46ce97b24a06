import { clusterInWords } from "../../provider/cluster/change";
import { inPlainText, type Word } from "../../provider/cluster/words";
import { escapeInvisible } from "../../provider/util/quote";
import { textOf } from "./change";
import { type ChangeLine, outlineOf } from "./lines";
import type { Review } from "./review";

/** More than these would bury the changes. The command's own output has them all. */
const MOST_PROBLEMS = 20;
const LONGEST_NAME = 200;

const paragraphs = (...blocks: string[][]): string =>
  `${blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join("\n"))
    .join("\n\n")}\n`;

function problemsOf({ problems }: Review): string[] {
  const shown = problems.slice(0, MOST_PROBLEMS).map((problem) => escapeInvisible(problem.replace(/\s*\n\s*/g, " ")));
  return problems.length > shown.length
    ? [...shown, `There are ${problems.length - shown.length} more problems.`]
    : shown;
}

const textLine = ({ severity, origin, clusters, words }: ChangeLine): string =>
  escapeInvisible(
    `${severity.padEnd(8)}${origin.padEnd(7)}${clusters.map(clusterInWords).join(", ")}: ${inPlainText(words)}`,
  );

function asText(review: Review): string {
  const { verdict, sections } = outlineOf(review);
  return paragraphs(
    [verdict, ...problemsOf(review).map((problem) => `  ${problem}`)],
    ...sections.map(({ heading, lines }) => [...(heading === undefined ? [] : [heading]), ...lines.map(textLine)]),
    review.advice.map(({ cluster, words }) => escapeInvisible(`${clusterInWords(cluster)}: ${inPlainText(words)}`)),
  );
}

/** Only in a code span is text sure to stay text. Elsewhere a site makes links and mentions even of what is escaped. */
function code(name: string): string {
  if (name.trim() === "") return "a blank name";
  const text = escapeInvisible(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name);
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, padding] = ["`".repeat(longest + 1), longest > 0 || text !== text.trim() ? " " : ""];
  return `${fence}${padding}${text}${padding}${fence}`;
}

const escapeMarkup = (text: string): string => escapeInvisible(text).replace(/[\\`*[\]<>&|~#@$!]|\b_|_\b/g, "\\$&");

const sentence = (words: Word[]): string =>
  words.map((word) => (typeof word === "string" ? escapeMarkup(word) : code(word.name))).join("");

const markdownLine = ({ severity, origin, clusters, words }: ChangeLine): string =>
  `- **${severity}**, ${origin}, on ${clusters.map(code).join(", ")}: ${sentence(words)}`;

function asMarkdown(review: Review): string {
  const { verdict, sections } = outlineOf(review);
  return paragraphs(
    [`### ${verdict}`],
    // A problem may quote a cluster's own words. The indent makes a block of code.
    problemsOf(review).map((problem) => `    ${problem}`),
    ...sections.flatMap(({ heading, lines }) => [
      heading === undefined ? [] : [`#### ${heading}`],
      lines.map(markdownLine),
    ]),
    ...review.advice.map(({ cluster, words }) => [`On ${code(cluster)}: ${sentence(words)}`]),
  );
}

/** This is a stored format. */
function asJson({ changes, problems, exitCode }: Review): string {
  const listed = changes.map((change) => {
    const { origin, severity, cluster, account, actor, ip, time, eventId, undoneBy, accepted } = change;
    const outcome = origin === "plan" || change.outcome === "done" ? change.outcome : undefined;
    const known = change.known === true ? true : undefined;
    return {
      origin,
      severity,
      cluster,
      text: textOf(change),
      account,
      actor,
      ip,
      time,
      eventId,
      undoneBy,
      outcome,
      known,
      accepted,
    };
  });
  const json = JSON.stringify(
    { version: 1, complete: problems.length === 0, exitCode, problems, changes: listed },
    undefined,
    2,
  );
  return `${json.split("\n").map(escapeInvisible).join("\n")}\n`;
}

export const FORMATS = { text: asText, markdown: asMarkdown, json: asJson };
