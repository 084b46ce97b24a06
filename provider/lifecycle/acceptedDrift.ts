// What a plan accepts of the changes that refreshes have found. The apply writes nothing for those, so only a review shows them.
import type { LoggedEffect } from "../cluster/change";
import type { Difference } from "../schema/drift";
import { beyond, hasUnknown, omit, pick, type Props } from "../util/json";
import { copyPaths } from "../util/paths";
import type { Call } from "./call";
import { differencesOf, ignoredPaths, undeclaredDifferences } from "./differences";
import { stateOf, type Stored } from "./stored";

/** The recorded drift that these inputs declare. Drift that the program merely ignores is not among it. */
export function acceptedDrift(call: Call, stored: Stored, inputs: Props): Difference[] {
  const { drift } = stored;
  if (!drift || stored.isGone) return [];
  const state = stateOf(stored);
  const { fields } = call.definition;
  const unknown = fields.filter((field) => hasUnknown(inputs[field])).map((field) => [field]);
  const undecided = [...ignoredPaths(call, drift.before, state), ...(call.keptByEngine ?? []), ...unknown];
  // A program can declare only inputs.
  const before = { ...omit(state, fields), ...pick(copyPaths(drift.before, state, undecided), fields) };
  const recorded = new Set(drift.authors.map(([key]) => key));
  const left = new Set(undeclaredDifferences(call, stored, inputs).map(({ key }) => key));
  return differencesOf(call, before, state, state).filter(
    ({ key, logged }) => !logged && recorded.has(key) && !left.has(key),
  );
}

export const loggedIn = (differences: Difference[]): LoggedEffect[] =>
  differences.flatMap(({ logged }) => logged?.changes ?? []);

/** The logged changes in state that these inputs account for. */
export function acceptedInLog(call: Call, stored: Stored, inputs: Props): LoggedEffect[] {
  const state = stateOf(stored);
  return beyond(loggedIn(differencesOf(call, state, state)), loggedIn(undeclaredDifferences(call, stored, inputs)));
}
