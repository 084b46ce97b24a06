// An object that someone has deleted or supplanted is made again by an update wherever a create or a replacement could
// fail the plan, because that would turn a drift check's finding into an error.
import type { Props } from "../util/json";
import type { Call } from "./call";
import { obstacleToCreating } from "./check";
import { consequencesOf } from "./plan";
import { stateOf, type Stored } from "./stored";

/** Whether a resource whose object is gone must stay in state, because a create could not stand in for it. */
export function needsStateToRemake(call: Call, stored: Stored): boolean {
  if (stored.isGone) return true;
  const before = stored.drift?.before ?? stateOf(stored);
  return consequencesOf(call, before, before).needsOldState === true || obstacleToCreating(call, before) !== undefined;
}

/** The inputs whose change by the program needs a new object. Drift needs none, as a program may forbid replacements. */
export function fieldsThatReplace(call: Call, stored: Stored, inputs: Props): string[] {
  const isDrift = stored.drift !== undefined && consequencesOf(call, stored.drift.before, inputs).replaces.length === 0;
  return isDrift ? [] : consequencesOf(call, stateOf(stored), inputs).replaces;
}

export function announceRemake(call: Call, stored: Stored, inputs: Props): void {
  const obstacle = obstacleToCreating(call, inputs);
  const first = stored.isGone ? "" : "delete what has taken its place, and ";
  const outcome = obstacle === undefined ? `${first}make it again.` : `fail to make it again, because ${obstacle}`;
  call.report.warn(`${call.operation.wording.apply} will ${outcome}`);
}
