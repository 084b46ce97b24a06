import type { Word } from "../../provider/cluster/words";
import { escapeInvisible } from "../../provider/util/quote";
import { type ChangeLine, outlineOf, paragraphs } from "./lines";
import type { Review } from "./review";

const LONGEST_NAME = 200;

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

export function asMarkdown(review: Review): string {
  const { verdict, problems, sections } = outlineOf(review);
  return paragraphs(
    [`### ${verdict}`],
    // A problem may quote a cluster's own words. The indent makes a block of code.
    problems.map((problem) => `    ${problem}`),
    ...sections.flatMap(({ heading, lines }) => [
      heading === undefined ? [] : [`#### ${heading}`],
      lines.map(markdownLine),
    ]),
    ...review.advice.map(({ cluster, words }) => [`On ${code(cluster)}: ${sentence(words)}`]),
  );
}
