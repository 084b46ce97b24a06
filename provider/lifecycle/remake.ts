// An object that someone has deleted or supplanted is made again by an update wherever a create or a replacement could
// fail the plan, because that would turn a drift check's finding into an error.
import type { Props } from "../util/json";
import type { Call } from "./call";
import { obstacleToCreating } from "./check";
import { consequencesOf } from "./plan";
import { stateOf, type Stored } from "./stored";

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
