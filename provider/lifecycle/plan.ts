import { type Consequences, draftOf, type Plan, type ResourceType } from "../schema/definition";
import { hasUnknown, pick, type Props, UNKNOWN } from "../util/json";
import { copyPaths, differingPaths, expandPattern, isWithin, type Path } from "../util/paths";
import type { Call } from "./call";
import { type Stored, stateOf } from "./stored";

/** The paths at which a resource's own inputs differ from its state. */
export function changedPaths({ fields, defaults, meta }: ResourceType, state: Props, inputs: Props): Path[] {
  return fields.flatMap((field) => {
    if (state[field] === inputs[field]) return [];
    // A field that was added in a later version is absent from older state, where it stands for its default.
    const [old, next] = [state[field] ?? defaults[field], inputs[field] ?? defaults[field]];
    const same = meta.get(field)?.same;
    if (same && old !== undefined && next !== undefined && !hasUnknown(next))
      return same(old as never, next as never) ? [] : [[field]];
    return differingPaths(old, next).map((path) => [field, ...path]);
  });
}

/** The fields that these paths lie in. */
export const fieldsOf = (paths: Path[]): string[] => [...new Set(paths.flatMap((path) => path.slice(0, 1)))];

/** The ignored paths in either set of values. */
export function ignoredPaths({ definition: { fields }, ignored }: Call, a: Props, b: Props): Path[] {
  const paths = ignored.flatMap((pattern) => expandPattern(pattern, [pick(a, fields), pick(b, fields)]));
  return paths.filter(([field = ""]) => fields.includes(field));
}

/** The inputs with the old values at the ignored paths, even where the program leaves a key's parent out. */
export function keepIgnored(call: Call, old: Props, inputs: Props): Props {
  const isReachable = ([field = "", ...rest]: Path): boolean => rest.length === 0 || inputs[field] !== UNKNOWN;
  return copyPaths(inputs, old, ignoredPaths(call, old, inputs).filter(isReachable));
}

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
