// Tells the user what a plan brings about: the drift that it repairs, and one warning for each severe change.
import { ElementError } from "../client/errors";
import { describeEffect, joinEffects } from "../cluster/change";
import type { Target } from "../cluster/settings/sources";
import type { PlannedEffect } from "../schema/definition";
import type { Call } from "./call";
import { warnOfRecordedDrift } from "./drift";
import type { Plan } from "./plan";
import type { Stored } from "./stored";

function warnOfSevere(call: Call, effect: PlannedEffect, target: Target): void {
  const { operation, report } = call;
  const { unlessDeclared } = effect;
  const warn = (): void => {
    if (unlessDeclared && call.declares(unlessDeclared, target)) return;
    report.warnOfCluster(
      report.redact(describeEffect(report.conceal(effect), "plan", operation.clusters.nameOf(target))),
    );
  };
  if (unlessDeclared) operation.atEnd(warn);
  else warn();
}

/** Gives the warnings of a plan's effects, or fails if the apply is sure to refuse one of them. */
export function announceEffects(call: Call, { effects }: Pick<Plan, "effects">, target: Target): void {
  const refusal = effects.find((effect) => effect.refusal !== undefined)?.refusal;
  if (refusal !== undefined) throw new ElementError(refusal);
  for (const effect of joinEffects(effects)) {
    if (effect.severity === "high" && !effect.hasOwnWarning) warnOfSevere(call, effect, target);
  }
}

/** For the plan of a resource that is in state. `target` is the one that its inputs now have. */
export function announce(call: Call, stored: Stored, plan: Plan, target: Target): void {
  if (plan.newTargets.length === 0) warnOfRecordedDrift(call, stored, plan.inputs);
  for (const warning of plan.warnings) call.report.warn(warning);
  announceEffects(call, plan, plan.action === "replace" ? stored.target : target);
}
