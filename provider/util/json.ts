/** A resource's inputs or outputs, as plain JSON values. */
export type Props = Record<string, unknown>;

/** Stands, at any depth, for a value that a plan does not have yet. Each host converts its engine's own form to this. */
export const UNKNOWN = "(unknown 9b1e7c52d04f4a63)";

/** A JSON number with more digits than JavaScript can hold. It is kept as the text that it arrived in. */
export class ExactNumber {
  constructor(readonly text: string) {}
}

export const isJsonObject = (value: unknown): value is Props =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);

/** Every string in a value, not counting the keys of its objects. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** Whether the value, or any key or value inside it, passes the test. */
export function contains(value: unknown, test: (part: unknown) => boolean): boolean {
  if (typeof value !== "object" || value === null) return test(value);
  return Object.entries(value).some(([key, item]) => test(key) || contains(item, test));
}

export const hasUnknown = (value: unknown): boolean => contains(value, (part) => part === UNKNOWN);

/** Equality of JSON values, whatever the order of their keys. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((x, i) => sameJson(x, b[i]));
  if (!isJsonObject(a) || !isJsonObject(b)) return a === b;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((k) => Object.hasOwn(b, k) && sameJson(a[k], b[k]));
}

export function sameSet(a: string[], b: string[]): boolean {
  const [left, right] = [new Set(a), new Set(b)];
  return left.size === right.size && [...left].every((item) => right.has(item));
}

/** An engine's protocol has no way to carry `undefined`. */
export function withoutUndefined<T extends object>(props: T): T {
  return Object.fromEntries(Object.entries(props).filter(([, value]) => value !== undefined)) as T;
}

/** The named properties, less those that are null or undefined. */
export const pick = (props: Props, keys: readonly string[]): Props =>
  withoutUndefined(Object.fromEntries(keys.map((key) => [key, props[key] ?? undefined])));

export const omit = (props: Props, keys: readonly string[]): Props =>
  Object.fromEntries(Object.entries(props).filter(([key]) => !keys.includes(key)));

export const mapValues = <T, U>(object: Record<string, T>, change: (value: T, key: string) => U): Record<string, U> =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** A copy of a JSON value with each of its texts changed. The keys change too, unless `changeKey` says otherwise. */
export function mapTexts(value: unknown, change: (text: string) => string, changeKey = change): unknown {
  if (typeof value === "string") return change(value);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change, changeKey));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [changeKey(key), mapTexts(item, change, changeKey)]),
  );
}

/** The value that the text stands for, or `undefined` if the text is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The items of `all` that are left once each item of `some` has taken away one that equals it. */
export function beyond<T>(all: T[], some: T[]): T[] {
  const counts = new Map<string, number>();
  const add = (item: T, step: number): number => {
    const key = JSON.stringify(item);
    const count = (counts.get(key) ?? 0) + step;
    counts.set(key, count);
    return count;
  };
  for (const item of some) add(item, 1);
  return all.filter((item) => add(item, -1) < 0);
}
