import { isJsonObject } from "../../client/methods";

// Keys that do not survive the trip through Pulumi: JavaScript's own, and the mark of Pulumi's special values.
const RESERVED = ["__proto__", "4dabf18193072939515e22adb298388d"];

/** Attributes as state can hold them. A reserved key is put in brackets, so that it shows as drift all the same. */
export function storable<T>(value: T): T {
  if (Array.isArray(value)) return value.map(storable) as T;
  if (!isJsonObject(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [
    RESERVED.includes(key) ? `[${key}]` : key,
    storable(item),
  ]);
  return Object.fromEntries(entries) as T;
}

/** The paths of the keys that `from` has and `to` lacks. */
export function droppedKeys(from: unknown, to: unknown): string[][] {
  if (!isJsonObject(from) || !isJsonObject(to)) return [];
  return Object.keys(from).flatMap((key) =>
    Object.hasOwn(to, key) ? droppedKeys(from[key], to[key]).map((path) => [key, ...path]) : [[key]],
  );
}
