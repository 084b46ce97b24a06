import { SEVERITIES } from "../../provider/cluster/change";
import type { Word } from "../../provider/cluster/words";
import { pluralize } from "../../provider/util/pluralize";
import { escapeInvisible } from "../../provider/util/quote";
import { type ChangeLine, countsOf, outlineOf, paragraphs } from "./lines";
import type { Review } from "./review";

/** GitHub takes 65,536 characters in a comment, and a pipeline adds some of its own. */
const MOST_CHARACTERS = 60_000;
const ROOM_FOR_HEADINGS = 1000;
const ROOM_FOR_ADVICE = 10_000;
const LONGEST_PROBLEM = 1000;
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

const shortened = (problem: string): string =>
  problem.length > LONGEST_PROBLEM ? `${problem.slice(0, LONGEST_PROBLEM)}…` : problem;

/** Those of the items whose texts fit into this many characters, if each gets its turn in order. */
function fitting<T>(items: T[], textOf: (item: T) => string, room: number): Set<T> {
  let left = room;
  const fits = (item: T): boolean => {
    const size = textOf(item).length + 2;
    if (size > left) return false;
    left -= size;
    return true;
  };
  return new Set(items.filter(fits));
}

const describeRest = (what: string): string => `This leaves out ${what}. The format \`text\` has no limit.`;

export function asMarkdown(review: Review): string {
  const { verdict, problems, sections } = outlineOf(review);
  // A problem may quote a cluster's own words. The indent makes a block of code.
  const head = [[`### ${verdict}`], problems.map((problem) => `    ${shortened(problem)}`)];
  const advice = review.advice.map(({ cluster, words }) => `On ${code(cluster)}: ${sentence(words)}`);
  const shownAdvice = [...fitting(advice, (text) => text, ROOM_FOR_ADVICE)].map((text) => [text]);

  const all = sections.flatMap(({ lines }) => lines);
  const rank = ({ severity, standsApart }: ChangeLine): number =>
    SEVERITIES.indexOf(severity) + (standsApart ? SEVERITIES.length : 0);
  const room = MOST_CHARACTERS - ROOM_FOR_HEADINGS - paragraphs(...head, ...shownAdvice).length;
  const kept = fitting(
    all.toSorted((a, b) => rank(a) - rank(b)),
    markdownLine,
    room,
  );
  const rest = all.filter((line) => !kept.has(line));
  const omissions = [
    ...(rest.length > 0 ? [`${pluralize(rest.length, "change")} (${countsOf(rest)})`] : []),
    ...(shownAdvice.length < advice.length
      ? [`the advice for ${pluralize(advice.length - shownAdvice.length, "cluster")}`]
      : []),
  ];
  return paragraphs(
    ...head,
    ...sections.flatMap(({ heading, lines }) => [
      heading === undefined ? [] : [`#### ${heading}`],
      lines.filter((line) => kept.has(line)).map(markdownLine),
    ]),
    ...shownAdvice,
    omissions.length > 0 ? [describeRest(omissions.join(" and "))] : [],
  );
}
