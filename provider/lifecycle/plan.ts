import { type Consequences, draftOf, type Plan } from "../schema/definition";
import { pick, type Props } from "../util/json";
import { copyPaths, isWithin, type Path } from "../util/paths";
import type { Call } from "./call";
import { changedPaths, ignoredPaths, keepIgnored } from "./differences";
import { stateOf, type Stored } from "./stored";

export type PlannedPaths = Plan<Props> & { paths: Path[] };

/** What an update of this state to these inputs changes. A host shows the same paths. */
export function makePlan(
  call: Call,
  stored: Pick<Stored, "inputs" | "unconfirmed" | "followsImport">,
  news: Props,
): PlannedPaths {
  const inputs = pick(keepIgnored(call, stored.inputs, news), call.definition.fields);
  const ignored = ignoredPaths(call, stored.inputs, news);
  const isIgnored = (path: Path): boolean => ignored.some((pattern) => isWithin(path, pattern));
  const unconfirmed = (stored.unconfirmed ?? []).filter((path) => !isIgnored(path));
  const paths = [...changedPaths(call.definition, stored.inputs, inputs), ...unconfirmed];
  return {
    inputs,
    paths,
    followsImport: stored.followsImport === true,
    changes: (field) => paths.some(([first]) => first === field),
    ignores: (field) => isIgnored([field]),
    applyTo: (live) => copyPaths(live, inputs, paths),
  };
}

export function consequencesOf(
  { definition, operation }: Call,
  state: Props,
  inputs: Props,
): Required<Pick<Consequences, "replaces">> & Consequences {
  return { replaces: [], ...definition.planUpdate?.(state, draftOf(definition, inputs), operation.wording) };
}

/** Whether an update has to make the object again, because it is gone or another kind of object has taken its name. */
export const mustRemake = (call: Call, stored: Stored, inputs: Props): boolean =>
  stored.isGone === true || consequencesOf(call, stateOf(stored), inputs).replaces.length > 0;
