// Where two sets of a resource's values differ, and which of those places the program ignores.
import { draftOf, type ResourceType } from "../schema/definition";
import type { Difference } from "../schema/drift";
import { hasUnknown, omit, pick, type Props, UNKNOWN } from "../util/json";
import { copyPaths, differingPaths, expandPattern, type Path } from "../util/paths";
import type { Call } from "./call";
import { stateOf, type Stored } from "./stored";

/** The paths at which a resource's own inputs differ from its state. */
export function changedPaths({ fields, defaults, meta }: ResourceType, state: Props, inputs: Props): Path[] {
  return fields.flatMap((field) => {
    if (state[field] === inputs[field]) return [];
    // An input that is absent stands for its default, in the state as in the program.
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

/** How an object has drifted from one state to another. It is gone if there is no `after`. */
export function differencesOf(
  { definition, isSecret, operation: { wording } }: Call,
  before: Props,
  after: Props | undefined,
  declared = before,
): Difference[] {
  return definition.describeDrift({ before, after, declared: draftOf(definition, declared), isSecret, wording });
}

/** How the object in state differs from these inputs, as far as they are known. */
export function undeclaredDifferences(call: Call, stored: Stored, inputs: Props): Difference[] {
  const state = stateOf(stored);
  const known = call.definition.fields.filter((field) => !hasUnknown(inputs[field]));
  const wanted = { ...omit(state, known), ...pick(inputs, known) };
  return differencesOf(call, wanted, stored.isGone ? undefined : state, inputs);
}
