// The CLI does not say what `ignore_changes` covers. But it validates a block as it is written, and right afterwards asks for a
// plan of that block with the ignored values taken from state. Where the two differ, a change is being ignored.
import { changedPaths } from "../../lifecycle/differences";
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
