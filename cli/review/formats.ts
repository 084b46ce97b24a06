import { clusterInWords } from "../../provider/cluster/change";
import { escapeInvisible, QUOTED } from "../../provider/util/quote";
import { linesOf, verdictOf } from "./lines";
import type { Review } from "./review";

/** More than these would bury the changes. The command's own output has them all. */
const MOST_PROBLEMS = 20;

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

function asText(review: Review): string {
  const lines = linesOf(review);
  return paragraphs(
    [verdictOf(review, lines), ...problemsOf(review).map((problem) => `  ${problem}`)],
    lines.map(({ severity, origin, clusters, text }) =>
      escapeInvisible(`${severity.padEnd(8)}${origin.padEnd(7)}${clusters.join(", ")}: ${text}`),
    ),
    review.advice.map(({ cluster, text }) => escapeInvisible(`${clusterInWords(cluster)}: ${text}`)),
  );
}

/** Only in a code span is text sure to stay text. Elsewhere a site makes links and mentions even of what is escaped. */
function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, padding] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return `${fence}${padding}${escapeInvisible(text)}${padding}${fence}`;
}

/** In our sentences, whatever comes from a user or a cluster stands in quotes. */
function sentence(text: string): string {
  const names = text.match(QUOTED) ?? [];
  const between = text
    .split(QUOTED)
    .map((part) => escapeInvisible(part).replace(/[\\`*[\]<>&|~#@$!]|\b_|_\b/g, "\\$&"));
  return between.map((part, index) => part + (names[index] === undefined ? "" : code(names[index]))).join("");
}

function asMarkdown(review: Review): string {
  const lines = linesOf(review);
  return paragraphs(
    [`### ${verdictOf(review, lines)}`],
    // A problem may quote a cluster's own words. The indent makes a block of code.
    problemsOf(review).map((problem) => `    ${problem}`),
    lines.map(
      ({ severity, origin, clusters, text }) =>
        `- **${severity}**, ${origin}, on ${clusters.map(code).join(", ")}: ${sentence(text)}`,
    ),
    ...review.advice.map(({ cluster, text }) => [`On ${code(clusterInWords(cluster))}: ${sentence(text)}`]),
  );
}

/** This is a stored format. */
function asJson({ changes, problems, exitCode }: Review): string {
  const listed = changes.map(({ origin, severity, cluster, text, account, actor, ip, time, eventId, undoneBy }) => {
    return { origin, severity, cluster, text, account, actor, ip, time, eventId, undoneBy };
  });
  const json = JSON.stringify(
    { version: 1, complete: problems.length === 0, exitCode, problems, changes: listed },
    undefined,
    2,
  );
  return `${json.split("\n").map(escapeInvisible).join("\n")}\n`;
}

export const FORMATS = { text: asText, markdown: asMarkdown, json: asJson };
