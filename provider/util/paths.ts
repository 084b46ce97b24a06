import { isJsonObject, type Props, sameJson } from "./json";

/** The keys that lead to a value inside nested objects. A list counts as one value. */
export type Path = string[];

const PATH_PART = /\["((?:[^"\\]|\\.)*)"\]|\[([^\]]*)\]|([^.[]+)/g;

/** Reads one of Pulumi's property paths, such as `attributes.team` or `attributes["cost centre"]`. */
export const parsePath = (text: string): Path =>
  Array.from(
    text.matchAll(PATH_PART),
    ([, quoted, index, key]) => quoted?.replaceAll('\\"', '"') ?? index ?? key ?? "",
  );

export const formatPath = (path: Path): string =>
  path
    .map((key) => (/^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `["${key.replaceAll('"', '\\"')}"]`))
    .join("")
    .replace(/^\./, "");

/** Whether `path` is `pattern` or lies inside it. In the pattern, `*` stands for any key. */
export const isWithin = (path: Path, pattern: Path): boolean =>
  pattern.length <= path.length && pattern.every((key, index) => key === "*" || key === path[index]);

const member = (value: unknown, key: string): unknown =>
  isJsonObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;

const keysOf = (...values: unknown[]): string[] => [
  ...new Set(values.flatMap((value) => (isJsonObject(value) ? Object.keys(value) : []))),
];

export const valueAt = (value: unknown, path: Path): unknown => path.reduce(member, value);

/** The deepest paths at which two values differ. */
export function differingPaths(a: unknown, b: unknown): Path[] {
  if (!isJsonObject(a) || !isJsonObject(b)) return sameJson(a, b) ? [] : [[]];
  return keysOf(a, b).flatMap((key) => differingPaths(member(a, key), member(b, key)).map((rest) => [key, ...rest]));
}

/** The paths that a pattern stands for in any of the values, with each `*` replaced by the keys that are there. */
export function expandPattern([first, ...rest]: Path, values: unknown[]): Path[] {
  if (first === undefined) return [[]];
  return (first === "*" ? keysOf(...values) : [first]).flatMap((key) => {
    const members = values.map((value) => member(value, key));
    return expandPattern(rest, members).map((tail) => [key, ...tail]);
  });
}

function withValue(target: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  if (!isJsonObject(target) && value === undefined) return target;
  // Entries, unlike an assignment, also work for a key named __proto__.
  const entries = new Map(Object.entries(isJsonObject(target) ? target : {}));
  const item = withValue(entries.get(key), rest, value);
  if (item === undefined) entries.delete(key);
  else entries.set(key, item);
  return Object.fromEntries(entries);
}

/** A copy of `target` that has the values of `source` at these paths. Where `source` has none, the key is removed. */
export const copyPaths = <T extends Props>(target: T, source: Props, paths: Path[]): T =>
  paths.reduce((result, path) => withValue(result, path, valueAt(source, path)) as T, target);
