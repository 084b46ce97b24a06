// Tells the user what a plan brings about: the drift that it repairs, and one warning for each severe change.
import { ElementError } from "../client/errors";
import { describeEffect, joinEffects } from "../cluster/change";
import type { Target } from "../cluster/settings/sources";
import type { PlannedEffect } from "../schema/definition";
import type { Call } from "./call";
import { obstacleToCreating } from "./check";
import { warnOfRecordedDrift } from "./drift";
import { clusterNameOf, type PlanRecord, recordPlan } from "./journalEntries";
import { type Plan, planDelete } from "./plan";
import type { Stored } from "./stored";

/** The effects that get a warning. */
export const severeAmong = (effects: PlannedEffect[]): PlannedEffect[] =>
  joinEffects(effects).filter(({ severity, hasOwnWarning }) => severity === "high" && !hasOwnWarning);

export const describePlanned = (call: Call, effect: PlannedEffect, target: Target): string =>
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
export function announceEffects(call: Call, plan: PlanRecord): void {
  const { effects, target } = plan;
  recordPlan(call, plan);
  const refusal = effects.find((effect) => effect.refusal !== undefined)?.refusal;
  if (refusal !== undefined) throw new ElementError(refusal);
  for (const effect of severeAmong(effects)) warnOfSevere(call, effect, target);
}

export function announceCreate(call: Call, { effects, inputs }: Plan, target: Target): void {
  announceEffects(call, { effects, inputs, target });
}

export function announceDelete(call: Call, stored: Stored, isReplacement?: boolean): void {
  announceEffects(call, { ...planDelete(call, stored, isReplacement), stored, target: stored.target });
}

/** For the plan of a resource that is in state. `target` is the one that its inputs now have. */
export function announce(call: Call, stored: Stored, plan: Plan, target: Target): void {
  const { action, effects, inputs } = plan;
  const needsPerson = action === "recreate" && obstacleToCreating(call, inputs) !== undefined;
  if (plan.newTargets.length === 0) warnOfRecordedDrift(call, stored, inputs, { needsPerson });
  for (const warning of plan.warnings) call.report.warn(warning);
  announceEffects(
    call,
    action === "replace" ? { effects, stored, target: stored.target } : { effects, stored, inputs, target },
  );
}
