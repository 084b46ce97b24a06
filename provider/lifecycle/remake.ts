// The engine forgets an object that a refresh found gone, and plans a create. It replaces one whose identity has changed.
// Either can fail the preview, and so the drift check: a create needs inputs that an adopted object lacks, an `import`
// option finds nothing, and `protect` forbids a replacement. In those cases an update makes the object again.
import type { Props } from "../util/json";
import type { Resource } from "../hosts/pulumi/call";
import { obstacleToCreating } from "./review";
import { type Outputs, ownOutputs } from "../hosts/pulumi/codec";

/** Only an import by the engine gives an instance of this length. Its option may still be in the program. */
const wasImportedByEngine = ({ __instance }: Outputs): boolean => __instance?.length === 16;

/** Whether a resource whose object is gone has to stay in state. */
export function mustStayInState(resource: Resource, state: Outputs): boolean {
  const before = state.__drift?.before ?? ownOutputs(state);
  if (resource.consequences(before, before).needsOldState) return true;
  return state.deleted === true || wasImportedByEngine(state) || obstacleToCreating(resource, before) !== undefined;
}

/** The inputs whose change needs a new object because the program says so, and not because of drift. */
export function replacedByProgram(resource: Resource, state: Outputs, draft: Props): string[] {
  const changed = resource.consequences(ownOutputs(state), draft).replaces ?? [];
  const isDrift =
    state.__drift !== undefined && resource.consequences(state.__drift.before, draft).replaces?.length === 0;
  return isDrift ? [] : changed;
}

/** Whether an update has to make the object again. */
export function mustRemake(resource: Resource, state: Outputs, draft: Props): boolean {
  return state.deleted === true || (resource.consequences(ownOutputs(state), draft).replaces?.length ?? 0) > 0;
}

export function announceRemake(resource: Resource, state: Outputs, draft: Props): string {
  const obstacle = obstacleToCreating(resource, draft);
  if (obstacle !== undefined) return `\`pulumi up\` will fail to make it again, because ${obstacle}`;
  return `\`pulumi up\` will ${state.deleted ? "" : "delete what has taken its place, and "}make it again.`;
}
