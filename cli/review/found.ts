// The changes that the refreshes and the monitors have found.
import { essenceOf, joinEffects, type Outcome } from "../../provider/cluster/change";
import type { Word } from "../../provider/cluster/words";
import type { DriftEntry, JournalChange, PlanEntry, ReadEntry } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import { contentOf, rankOf, type ReviewChange } from "./change";
import type { Clusters } from "./clusters";
import { ofType } from "./journal";
import { outcomeOfPlan, outcomeOfStep } from "./outcomes";
import type { Run } from "./run";
import type { ReviewedRun } from "./runs";

export interface Advice {
  cluster: string;
  words: Word[];
}

export interface Found {
  changes: ReviewChange[];
  /** What to do about the changes that the monitors have found. */
  advice: Advice[];
}

type Standing = Pick<ReviewChange, "known" | "standsApart">;

const keyOf = (...parts: unknown[]): string => JSON.stringify(parts);

/** The last word on each resource's drift. */
const latestDrift = ({ entries }: Run): DriftEntry[] => [
  ...new Map(ofType(entries, "drift").map((entry) => [keyOf(entry.instance, entry.scope), entry])).values(),
];

/** Whether an object is gone or is to be left as it is, and the program that this run has planned no longer declares it. */
function isGivenUp(run: Run, { isGone = false, instance, cluster, object, stepKey }: DriftEntry): boolean {
  const plans = ofType(run.entries, "plan").filter(({ hasEnded }) => !hasEnded);
  const declares = (plan: PlanEntry): boolean =>
    plan.instance === instance || (plan.cluster === cluster && plan.object?.group === object?.group);
  // The delete of a resource that has expired leaves alone an account that has appeared under its name.
  const isLeft = run.steps.some(
    ({ key, action, old }) =>
      key === stepKey && (action === "forget" || (action === "delete" && old?.values.expired === true)),
  );
  return (isGone || isLeft) && !run.hasFailed && run.hasPlanned === true && !plans.some(declares);
}

/** The entry's changes, each with what the run as a whole tells of it. */
function changesOf(run: Run, entry: DriftEntry, reads: ReadEntry[]): (JournalChange & Standing)[] {
  const fresh = new Set(reads.flatMap((read) => (read.instance === entry.instance ? read.fresh : [])));
  const givenUp = isGivenUp(run, entry) ? { accepted: true, undoneBy: undefined } : {};
  const all = entry.changes.map((change) => {
    const finding = essenceOf(change, change.origin === "log" ? change.eventId : undefined);
    // Drift that has a scope of its own is found by each plan anew.
    const known = entry.scope === undefined && !fresh.has(finding);
    const standsApart = known && !change.accepted && reads.length === 0 && !run.hasRead;
    return { ...change, ...givenUp, known, standsApart };
  });
  return [
    ...joinEffects(all.filter(({ origin }) => origin === "drift")),
    ...all.filter(({ origin }) => origin === "log"),
  ];
}

/** What has come of the repair of some drift, if these applies were to make one. */
function outcomeOfRepair(change: ReviewChange, applies: Run[], clusters: Clusters): Outcome | undefined {
  if (change.undoneBy !== "repair") return undefined;
  const { kind, object, stepKey } = change.resource;
  const outcomes = applies.flatMap((apply) => [
    ...apply.steps
      .filter(({ key, action }) => key === stepKey && action === "delete")
      .filter(({ old }) => clusters.idIn(apply, old?.cluster.id ?? "") === change.cluster)
      .map((step) => outcomeOfStep(apply, step, change)),
    ...ofType(apply.entries, "plan")
      .filter((plan) => plan.kind === kind && plan.object?.group === object?.group)
      .filter((plan) => clusters.idIn(apply, plan.cluster) === change.cluster)
      .map((plan) => outcomeOfPlan(apply, plan.stepKey, change)),
  ]);
  if (outcomes.includes("done")) return "done";
  // The plan of a run that has not refreshed lists the repair itself.
  return change.standsApart ? undefined : outcomes.findLast((outcome) => outcome !== "needless");
}

export function foundIn(run: ReviewedRun, clusters: Clusters): Found {
  const [entries, reads] = [latestDrift(run), ofType(run.entries, "read")];
  const changes = entries.flatMap((entry) => {
    const resource = { stepKey: entry.stepKey, kind: entry.kind, name: entry.name, object: entry.object };
    return changesOf(run, entry, reads).map((change): ReviewChange => {
      const [cluster, content] = [clusters.idIn(run, change.cluster), contentOf(change)];
      const identity = keyOf(cluster, content, change.eventId, change.time);
      const found = { ...change, cluster, resource, content, identity };
      const outcome = outcomeOfRepair(found, run.isApply ? [run] : run.applies, clusters);
      return outcome === undefined ? found : { ...found, outcome, standsApart: false };
    });
  });
  const advice = entries.flatMap((entry) =>
    entry.advice.map((words) => ({ cluster: clusters.idIn(run, entry.cluster), words })),
  );
  return { changes, advice };
}

/** Leaves out each logged change that some drift tells of as well, unless that would hide something worse. */
export function withoutEchoes(changes: ReviewChange[]): ReviewChange[] {
  const driftByCall = new Map<string, ReviewChange[]>();
  const lastAccessEvent = new Map<string, number>();
  for (const change of changes) {
    const { origin, cluster, eventId, part, account } = change;
    if (eventId === undefined) continue;
    const ofAccount = keyOf(cluster, account);
    if (origin === "drift") cached(driftByCall, keyOf(cluster, eventId, part), () => []).push(change);
    else if (part === "access") lastAccessEvent.set(ofAccount, Math.max(lastAccessEvent.get(ofAccount) ?? 0, eventId));
  }
  return changes.filter((change) => {
    const { origin, cluster, eventId, part, account, accepted } = change;
    if (origin !== "log") return true;
    // Drift that the plan does not accept cannot stand for a call that it signs off.
    const drift = (driftByCall.get(keyOf(cluster, eventId, part)) ?? []).filter((each) => !accepted || each.accepted);
    // The log has an account's whole access, and so overrates a small change. Of the last such call, the drift tells all.
    const isPresentAccess = part === "access" && lastAccessEvent.get(keyOf(cluster, account)) === eventId;
    return !drift.some((each) => isPresentAccess || rankOf(each) <= rankOf(change));
  });
}
