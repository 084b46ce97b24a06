// What has come of each change in an apply. The provider's word counts for what it writes, and the engine's for the rest.
import { type Effect, topicOf } from "../../provider/cluster/change";
import type { JournalChange, WriteEntry, WriteOutcome } from "../../provider/lifecycle/journal";
import { sameJson } from "../../provider/util/json";
import { type Entry, ofType } from "./journal";
import type { Run } from "./run";
import type { Step } from "./step";

/** The last word on the write for a step, or for the plan that has this key. */
export function writeOf(
  entries: Entry[],
  { key, action, old }: Pick<Step, "key" | "old"> & Partial<Step>,
): WriteEntry | undefined {
  const deleted = action === "delete" ? { id: old?.id, cluster: old?.cluster.id } : undefined;
  return ofType(entries, "write").findLast((write) => write.stepKey === key && sameJson(write.deleted, deleted));
}

/** Whether the change takes effect by being saved in state, so that no request to the cluster stands for it. */
const isOfState = ({ verb, isOfCluster }: Effect & Pick<JournalChange, "isOfCluster">): boolean =>
  isOfCluster === true || verb === "is" || verb === "adopt" || verb === "adoptWith";

function outcomeIn({ outcome, exceptions }: WriteEntry, effect: Effect): WriteOutcome {
  const own = exceptions[topicOf(effect)] ?? outcome;
  return own === "needless" && isOfState(effect) ? "done" : own;
}

/** For an effect that the review has described from the engine's step. */
export function outcomeOfStep({ entries }: Run, step: Step, effect: Effect): WriteOutcome {
  if (step.action !== "delete") return step.outcome ?? "unknown";
  const write = writeOf(entries, step);
  if (write) return outcomeIn(write, effect);
  return step.outcome === "done" ? "unknown" : "skipped";
}

/** For an effect in a provider's plan. */
export function outcomeOfPlan({ entries, steps }: Run, key: string, effect: Effect): WriteOutcome {
  const write = writeOf(entries, { key });
  if (write) return outcomeIn(write, effect);
  const kept = isOfState(effect) ? steps.find((step) => step.key === key && step.action === "keep") : undefined;
  return kept?.outcome ?? "skipped";
}
