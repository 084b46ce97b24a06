// Tells the user what a plan brings about: the drift that it repairs, and one warning for each severe change.
import { ElementError } from "../client/errors";
import { describeEffect, joinEffects } from "../cluster/change";
import type { Target } from "../cluster/settings/sources";
import type { PlannedEffect } from "../schema/plan";
import type { Call } from "./call";
import { obstacleToCreating } from "./check";
import { warnOfRecordedDrift } from "./drift";
import { clusterNameOf, recordPlan } from "./journalEntries";
import { asMove, type Plan, planCreate, planDelete } from "./plan";
import type { Stored } from "./stored";

/** The effects that get a warning. */
const severeAmong = (effects: PlannedEffect[]): PlannedEffect[] =>
  joinEffects(effects).filter(({ severity, hasOwnWarning }) => severity === "high" && !hasOwnWarning);

const describePlanned = (call: Call, effect: PlannedEffect, target: Target): string =>
  call.report.redact(describeEffect(call.report.conceal(effect), "plan", clusterNameOf(call, target)));

function warnOfSevere(call: Call, effect: PlannedEffect, target: Target): void {
  const { operation, report } = call;
  const { unlessDeclared } = effect;
  const warn = (): void => {
    if (unlessDeclared && call.declares(unlessDeclared, target)) return;
    report.warnOfCluster(describePlanned(call, effect, target));
  };
  if (unlessDeclared) operation.atEnd(warn);
  else warn();
}

/** Gives the warnings of a plan's effects, or fails if the apply is sure to refuse one of them. */
export function announceEffects(call: Call, effects: PlannedEffect[], target: Target): void {
  const refusal = effects.find((effect) => effect.refusal !== undefined)?.refusal;
  if (refusal !== undefined) throw new ElementError(refusal);
  for (const effect of severeAmong(effects)) warnOfSevere(call, effect, target);
}

export function announceCreate(call: Call, plan: Plan, isAdoption = false): void {
  recordPlan(call, { ...plan, action: isAdoption ? "adopt" : "create" });
  announceEffects(call, plan.effects, plan.target);
}

export function announceDelete(call: Call, stored: Stored, isReplacement?: boolean): void {
  announceEffects(call, planDelete(call, stored, isReplacement).effects, stored.target);
}

/** Tells a review of the plan for a resource in state. A replacement has a delete and a create instead. */
export function recordChange(call: Call, stored: Stored, plan: Plan, isRepeated = false): void {
  if (plan.action === "replace") return;
  recordPlan(call, { ...plan, action: plan.action === "keep" ? "keep" : "update", stored, isRepeated });
}

/** Tells a review the worse case of an update that the apply will turn into a move if it finds another cluster. */
export function recordPossibleMove(call: Call, stored: Stored, plan: Plan): void {
  const { inputs, target } = plan;
  const ifMoved = (effects: PlannedEffect[]): PlannedEffect[] =>
    effects.map((effect) => ({ ...effect, consequence: ", if the new settings lead to another cluster" }));
  recordPlan(call, {
    ...plan,
    action: "update",
    stored,
    effects: [...plan.effects, ...ifMoved(planCreate(call, { ...inputs, ...target }).effects)],
    onOldCluster: ifMoved(asMove(call, stored, plan).effects),
  });
}

/** For the plan of a resource that is in state. */
export function announce(call: Call, stored: Stored, plan: Plan): void {
  const { action, effects, inputs, target } = plan;
  const needsPerson = action === "recreate" && obstacleToCreating(call, inputs) !== undefined;
  // The drift is on the cluster that state has, which a new target may not lead to.
  const isSameCluster =
    plan.newTargets.length === 0 ||
    call.operation.clusters.settings.expectedIdentity(target).address === stored.cluster.address;
  if (isSameCluster) warnOfRecordedDrift(call, stored, inputs, { needsPerson });
  for (const warning of plan.warnings) call.report.warn(warning);
  recordChange(call, stored, plan);
  announceEffects(call, effects, action === "replace" ? stored.target : target);
}

/** Gives the warnings of a replacement's create ahead of it, for an engine that would drop them. Each starts with `prefix`. */
export function warnOfReplacement(call: Call, { inputs, target }: Plan, prefix = ""): void {
  for (const effect of severeAmong(planCreate(call, { ...inputs, ...target }).effects)) {
    call.report.warnOfCluster(prefix + describePlanned(call, effect, target));
  }
}
