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
  hasLeftOutKnown: boolean;
  /** Why there may be more changes than these. The review is complete if there is no reason. */
  problems: string[];
  advice: Advice[];
  /** The command's own, unless that would pass an incomplete review off as a whole one. */
  exitCode: number;
}

/** Several runs may tell of one change. It is new if one of them has found it, and accepted if one accepts it. */
function merged(changes: ReviewChange[]): ReviewChange[] {
  const byIdentity = new Map<string, ReviewChange>();
  for (const change of changes) {
    const earlier = byIdentity.get(change.identity) ?? change;
    byIdentity.set(change.identity, {
      ...change,
      known: earlier.known && change.known,
      standsApart: earlier.standsApart && change.standsApart,
      accepted: earlier.accepted ?? change.accepted,
      // Each resource on a cluster tells of a change to its settings, and one that fails does not take it back.
      outcome: change.isOfCluster && earlier.outcome === "done" ? "done" : change.outcome,
    });
  }
  return [...byIdentity.values()];
}

/** With `onlyNew`, it leaves out the known changes, unless the plan accepts them or the apply has repaired them. */
export async function reviewOf(watched: Watched, onlyNew = false): Promise<Review> {
  const runs = await runsOf(watched);
  const clusters = new Clusters(runs);
  const planned = await Promise.all(runs.map((run) => plannedIn(run, clusters)));
  const found = runs.map((run) => foundIn(run, clusters));
  const ofRefreshes = merged(found.flatMap(({ changes }) => changes));
  const all = [...withoutEchoes(ofRefreshes), ...merged(planned.flatMap(({ changes }) => changes))];
  const isListed = ({ known, accepted, outcome }: ReviewChange): boolean =>
    !onlyNew || !known || accepted === true || outcome === "done";
  const listed = all.filter(isListed);
  const unaccounted = planned.flatMap(({ problems }) => problems);

  const secrets = new Secrets(runs);
  const names = clusters.names((text) => secrets.isSetting(text));
  const named = <T extends { cluster: string }>(item: T): T => ({ ...item, cluster: names.get(item.cluster) ?? "" });
  const problems = problemsOf(watched, runs, unaccounted, secrets);
  // A logged change needs its sign-off even if it is listed as drift.
  const toAccountFor = new Set(
    ofRefreshes
      .filter(isListed)
      .flatMap(({ origin, accepted, cluster }) => (origin === "log" && !accepted ? cluster : [])),
  );
  const advice = new Map(found.flatMap((each) => each.advice).map(({ cluster, words }) => [cluster, words]));
  return {
    changes: listed.map((change) => named(secrets.hideInChange(change))).sort(worstFirst),
    hasLeftOutKnown: listed.length < all.length,
    problems,
    advice: [...advice]
      .filter(([cluster]) => toAccountFor.has(cluster))
      .map(([cluster, words]) => named({ cluster, words: secrets.hideInWords(words) })),
    exitCode: hasWorked(watched) && problems.length > 0 ? 1 : watched.exitCode,
  };
}
