// A review in sentences, which the text and the Markdown share.
import { SEVERITIES, wordsOf } from "../../provider/cluster/change";
import type { Word } from "../../provider/cluster/words";
import { cached } from "../../provider/util/cached";
import { pluralize } from "../../provider/util/pluralize";
import { describeAuthor, distinct } from "../authors";
import type { ReviewChange } from "./change";
import type { Review } from "./review";

/** One change, on all the clusters that have it. */
export interface ChangeLine extends Pick<ReviewChange, "severity" | "origin"> {
  clusters: string[];
  words: Word[];
}

function describeRemedy({ origin, undoneBy, accepted }: ReviewChange): Word[] {
  if (accepted) return ["This plan accepts it."];
  if (origin === "log") return ["A person must check it."];
  if (undoneBy === undefined) return [];
  return [undoneBy === "repair" ? "A repair undoes it." : "A person must undo it."];
}

function linesOf(changes: ReviewChange[]): ChangeLine[] {
  const groups = new Map<string, { first: ReviewChange; all: ReviewChange[] }>();
  const counts = new Map<string, { seen: number }>();
  for (const change of changes) {
    const { severity, origin, cluster, content, actor, ip, undoneBy, accepted } = change;
    const same = JSON.stringify([severity, content, actor, ip, undoneBy, accepted]);
    // Only the log tells of one change several times. Elsewhere, two that read alike on one cluster are two changes.
    const count = cached(counts, JSON.stringify([same, cluster]), () => ({ seen: 0 }));
    const key = origin === "log" ? same : `${same} ${count.seen++}`;
    cached(groups, key, () => ({ first: change, all: [] })).all.push(change);
  }
  return [...groups.values()].map(({ first, all }) => {
    const clusters = distinct(all.map(({ cluster }) => cluster));
    const repeats = all.length > clusters.length ? [`It happened ${all.length} times.`] : [];
    const sentences = [wordsOf(first, first.origin), describeAuthor(all), repeats, describeRemedy(first)];
    const words = sentences
      .filter(({ length }) => length > 0)
      .flatMap((each, index) => (index > 0 ? [" ", ...each] : each));
    return { severity: first.severity, origin: first.origin, clusters, words };
  });
}

/** Some of a review's lines. The main list has no heading. */
export interface Section {
  heading?: string;
  lines: ChangeLine[];
}

/** What the text and the Markdown have in common. The sections come in the order of their importance, and none is empty. */
export interface Outline {
  verdict: string;
  sections: Section[];
}

function countsOf(lines: ChangeLine[]): string {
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

export function outlineOf(review: Review): Outline {
  const own = linesOf(review.changes.filter(({ standsApart }) => !standsApart));
  const known = linesOf(review.changes.filter(({ standsApart }) => standsApart));
  const sections = [
    { lines: own },
    { heading: `Known from earlier runs, and no part of this plan: ${countsOf(known)}.`, lines: known },
  ];
  return { verdict: verdictOf(review, own), sections: sections.filter(({ lines }) => lines.length > 0) };
}
