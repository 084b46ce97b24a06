import { hasUnknown, pick, type Props, UNKNOWN } from "../util/json";
import { copyPaths, differingPaths, expandPattern, isWithin, parsePath, type Path } from "../util/paths";
import type { Plan } from "../schema/definition";
import type { Resource } from "../hosts/pulumi/call";
import type { Outputs } from "../hosts/pulumi/codec";

/** The paths at which a resource's own inputs differ from its state. */
export function changedPaths(resource: Resource, state: Props, inputs: Props): Path[] {
  return resource.fields.flatMap((field) => {
    // A field that was added in a later version is absent from older state, where it stands for its default.
    const orDefault = (value: unknown): unknown => value ?? resource.rule(field)?.safeParse(undefined).data;
    if (state[field] === inputs[field]) return [];
    const [old, next] = [orDefault(state[field]), orDefault(inputs[field])];
    const same = resource.definition.meta.get(field)?.same;
    if (same && old !== undefined && next !== undefined && !hasUnknown(next))
      return same(old as never, next as never) ? [] : [[field]];
    return differingPaths(old, next).map((path) => [field, ...path]);
  });
}

/** The fields that these paths lie in. */
export const fieldsOf = (paths: Path[]): string[] => [...new Set(paths.flatMap((path) => path.slice(0, 1)))];

/** The paths that `ignoreChanges` names in either set of values. */
export function ignoredPaths(resource: Resource, a: Props, b: Props): Path[] {
  const values = [pick(a, resource.fields), pick(b, resource.fields)];
  return resource.request.ignoreChanges
    .flatMap((pattern) => expandPattern(parsePath(pattern), values))
    .filter(([field = ""]) => resource.fields.includes(field));
}

/**
 * Applies `ignoreChanges`. The engine does that too, but it cannot keep a key whose parent the program leaves out, and
 * it goes by the old inputs, which after an import or a failed update are not what the cluster has.
 */
export function keepIgnored(resource: Resource, old: Props, inputs: Props): Props {
  const isReachable = ([field = "", ...rest]: Path): boolean => rest.length === 0 || inputs[field] !== UNKNOWN;
  return copyPaths(inputs, old, ignoredPaths(resource, old, inputs).filter(isReachable));
}

/** What an update of this state to these inputs changes. A diff shows the same paths. */
export function makePlan(
  resource: Resource,
  state: Partial<Outputs>,
  declared: Props,
): Plan<Props> & { paths: Path[] } {
  const inputs = pick(keepIgnored(resource, state, declared), resource.fields);
  const ignored = ignoredPaths(resource, state, declared);
  const isIgnored = (path: Path): boolean => ignored.some((pattern) => isWithin(path, pattern));
  const unconfirmed = (state.__unconfirmed ?? []).filter((path) => !isIgnored(path));
  const paths = [...changedPaths(resource, state, inputs), ...unconfirmed];
  return {
    inputs,
    paths,
    followsImport: state.__imported === true,
    changes: (field) => paths.some(([first]) => first === field),
    ignores: (field) => isIgnored([field]),
    applyTo: (live) => copyPaths(live, inputs, paths),
  };
}
