// The verdict on a command: its changes, and whether those are all.
import { type ReviewChange, worstFirst } from "./change";
import { Clusters } from "./clusters";
import { type Advice, foundIn, withoutEchoes } from "./found";
import { plannedIn } from "./planned";
import { hasWorked, problemsOf } from "./problems";
import { runsOf } from "./runs";
import { Secrets } from "./secrets";
import type { Watched } from "./watch";

export interface Review {
  /** Each has its cluster's name, and no secret name. The worst come first. */
  changes: ReviewChange[];
  /** Why there may be more changes than these. The review is complete if there is no reason. */
  problems: string[];
  advice: Advice[];
  /** The command's own, unless that would pass an incomplete review off as a whole one. */
  exitCode: number;
}

/** Keeps the last of the items that have one key. */
const distinctBy = <T>(items: T[], keyOf: (item: T) => string): T[] => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];

export async function reviewOf(watched: Watched): Promise<Review> {
  const runs = await runsOf(watched);
  const clusters = new Clusters(runs);
  const planned = await Promise.all(runs.map((run) => plannedIn(run, clusters)));
  const found = runs.map((run) => foundIn(run, clusters));
  const all = [...withoutEchoes(found.flatMap(({ changes }) => changes)), ...planned.flatMap(({ changes }) => changes)];
  const unaccounted = planned.flatMap(({ problems }) => problems);

  const secrets = new Secrets(runs);
  const names = clusters.names();
  const named = <T extends { cluster: string }>(item: T): T => ({ ...item, cluster: names.get(item.cluster) ?? "" });
  const problems = problemsOf(watched, runs, unaccounted).map((text) => secrets.strike(text));
  const advice = found.flatMap((each) => each.advice);
  return {
    changes: distinctBy(all, ({ identity }) => identity)
      .map((change) => named(secrets.hideInChange(change)))
      .sort(worstFirst),
    problems,
    advice: distinctBy(advice, ({ cluster }) => cluster).map(({ cluster, words }) =>
      named({ cluster, words: secrets.hideInWords(words) }),
    ),
    exitCode: hasWorked(watched) && problems.length > 0 ? 1 : watched.exitCode,
  };
}
