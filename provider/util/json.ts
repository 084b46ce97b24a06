import { isJsonObject } from "../client/methods";

/** A resource's inputs or outputs as they cross from the engine. */
export type Props = Record<string, unknown>;

/** `pulumi.runtime.unknownValue`: what a preview passes, at any depth, for a value that it does not have yet. */
export const UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";

/** Whether any string in the value, keys included, passes the test. */
export function anyString(value: unknown, test: (text: string) => boolean): boolean {
  if (typeof value === "string") return test(value);
  return (
    typeof value === "object" &&
    value !== null &&
    Object.entries(value).some(([key, item]) => test(key) || anyString(item, test))
  );
}

export const hasUnknown = (value: unknown): boolean => anyString(value, (text) => text === UNKNOWN);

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

/** The engine's host throws on `undefined` in a result. */
export function withoutUndefined<T extends object>(props: T): T {
  return Object.fromEntries(Object.entries(props).filter(([, value]) => value !== undefined)) as T;
}

export const pick = (props: Props, keys: readonly string[]): Props =>
  withoutUndefined(Object.fromEntries(keys.map((key) => [key, props[key] ?? undefined])));
