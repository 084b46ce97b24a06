// The CLI does not say what `ignore_changes` covers. But it validates a block as it is written, and right afterwards asks for a
// plan of that block with the ignored values taken from state. Where the two differ, a change is being ignored.
import { changedPaths, fieldsOf } from "../../lifecycle/differences";
import { effectsOfIgnoring, freshDrift } from "../../lifecycle/effects";
import type { Stored } from "../../lifecycle/stored";
import type { PlannedEffect } from "../../schema/plan";
import type { Path } from "../../util/paths";
import type { TerraformCall } from "./call";
import { inputsIn } from "./codec";
import { stepKeyOf } from "./stepKey";

const keyOf = ({ definition, config }: TerraformCall): string =>
  stepKeyOf(definition.kind, { username: config.username });

export function noteValidated(call: TerraformCall): void {
  call.operation.validated.set(keyOf(call), call.config);
}

/** If the username itself is ignored, no block is found, and any argument may be ignored. */
export function keptByEngine(call: TerraformCall): Path[] {
  const { definition, operation, config } = call;
  const written = operation.validated.get(keyOf(call));
  if (!written) return definition.fields.map((field) => [field]);
  return changedPaths(definition, inputsIn(definition, written), inputsIn(definition, config));
}

/**
 * State does not tell whether an `ignore_changes` is new. So a review lists it whenever it hides a change to access from a
 * plan that has a refresh.
 */
export function effectsOfHiding(call: TerraformCall, stored: Stored): PlannedEffect[] {
  const { definition, keptByEngine: kept = [] } = call;
  const drift = freshDrift(call, stored);
  if (!drift) return [];
  const drifted = fieldsOf(changedPaths(definition, drift.before, stored.inputs));
  const hidden = kept.filter(([field = ""]) => drifted.includes(field) && !definition.meta.get(field)?.minor);
  return effectsOfIgnoring(call, stored.inputs, hidden);
}
