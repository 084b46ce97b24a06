// A review in sentences, which the text and the Markdown share.
import { type Outcome, SEVERITIES, wordsOf } from "../../provider/cluster/change";
import type { Word } from "../../provider/cluster/words";
import { cached } from "../../provider/util/cached";
import { stringsIn } from "../../provider/util/json";
import { pluralize } from "../../provider/util/pluralize";
import { escapeInvisible } from "../../provider/util/quote";
import { describeAuthor, distinct } from "../authors";
import { isUndone, type ReviewChange } from "./change";
import type { Review } from "./review";

/** More than these would bury the changes. The command's own output has them all. */
const MOST_PROBLEMS = 20;

/** One change, on all the clusters that have it. */
export interface ChangeLine extends Pick<ReviewChange, "severity" | "origin" | "standsApart"> {
  clusters: string[];
  words: Word[];
}

const OF_PLAN: Partial<Record<Outcome, string>> = {
  failed: "That has failed.",
  skipped: "The apply did not try that.",
  unknown: "It is not known whether that has happened, so run a drift check.",
};

const OF_REPAIR: Record<Outcome, string> = {
  done: "This run has undone it.",
  failed: "This run has failed to undo it.",
  skipped: "This run did not try to undo it.",
  unknown: "It is not known whether this run has undone it, so run a drift check.",
};

function describeRemedy({ origin, undoneBy, accepted, outcome }: ReviewChange): string | undefined {
  if (accepted) return "This plan accepts it.";
  if (outcome !== undefined) return (origin === "plan" ? OF_PLAN : OF_REPAIR)[outcome];
  if (origin === "log") return "A person must check it.";
  return undoneBy && (undoneBy === "repair" ? "A repair undoes it." : "A person must undo it.");
}

function linesOf(changes: ReviewChange[]): ChangeLine[] {
  const groups = new Map<string, { first: ReviewChange; all: ReviewChange[] }>();
  const counts = new Map<string, { seen: number }>();
  for (const change of changes) {
    const { severity, origin, cluster, content, actor, ip, undoneBy, accepted, outcome } = change;
    const same = JSON.stringify([severity, content, actor, ip, undoneBy, accepted, outcome]);
    // Only the log tells of one change several times. Elsewhere, two that read alike on one cluster are two changes.
    const count = cached(counts, JSON.stringify([same, cluster]), () => ({ seen: 0 }));
    const key = origin === "log" ? same : `${same} ${count.seen++}`;
    cached(groups, key, () => ({ first: change, all: [] })).all.push(change);
  }
  return [...groups.values()].map(({ first, all }) => {
    const clusters = distinct(all.map(({ cluster }) => cluster));
    const repeats = all.length > clusters.length ? [`It happened ${all.length} times.`] : [];
    const sentences = [
      wordsOf(first, first.origin, { outcome: first.outcome }),
      describeAuthor(all),
      repeats,
      stringsIn(describeRemedy(first)),
    ];
    const words = sentences
      .filter(({ length }) => length > 0)
      .flatMap((each, index) => (index > 0 ? [" ", ...each] : each));
    const { severity, origin, standsApart } = first;
    return { severity, origin, standsApart, clusters, words };
  });
}

/** Some of a review's lines. The list of a preview has no heading. */
export interface Section {
  heading?: string;
  lines: ChangeLine[];
}

/** What the text and the Markdown have in common. The sections come in the order of their importance, and none is empty. */
export interface Outline {
  verdict: string;
  problems: string[];
  sections: Section[];
}

export function countsOf(lines: ChangeLine[]): string {
  const counts = SEVERITIES.flatMap((severity) => {
    const { length } = lines.filter((line) => line.severity === severity);
    return length > 0 ? `${length} ${severity}` : [];
  });
  return counts.join(", ");
}

function verdictOf({ problems, exitCode, hasLeftOutKnown }: Review, lines: ChangeLine[]): string {
  const found = `${pluralize(lines.length, "change")} to access: ${countsOf(lines)}.`;
  if (problems.length > 0)
    return lines.length > 0
      ? `INCOMPLETE: there may be more than the following. ${found}`
      : "INCOMPLETE: the changes to access are not known.";
  if (lines.length > 0) return found;
  if (hasLeftOutKnown) return "No new change to access.";
  return exitCode === 0
    ? "No change to access."
    : "The command has found differences, but none in access. Its own output has them.";
}

export const paragraphs = (...blocks: string[][]): string =>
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

export function outlineOf(review: Review): Outline {
  const own = review.changes.filter(({ standsApart }) => !standsApart);
  const undone = linesOf(own.filter(isUndone));
  const open = linesOf(own.filter(({ outcome }) => outcome === undefined));
  const done = linesOf(own.filter(({ outcome }) => outcome === "done"));
  const known = linesOf(review.changes.filter(({ standsApart }) => standsApart));
  const isApply = undone.length + done.length > 0;
  const sections = [
    { heading: `Not done: ${countsOf(undone)}.`, lines: undone },
    { heading: isApply ? `Other changes: ${countsOf(open)}.` : undefined, lines: open },
    { heading: `Done: ${countsOf(done)}.`, lines: done },
    { heading: `Known from earlier runs, and no part of this plan: ${countsOf(known)}.`, lines: known },
  ];
  const verdict = verdictOf(review, [...undone, ...open, ...done]);
  return { verdict, problems: problemsOf(review), sections: sections.filter(({ lines }) => lines.length > 0) };
}
