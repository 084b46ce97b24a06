// Attributes are any JSON, and a host's state cannot hold all of that. `storable` gives the form that state has, and
// `withOriginals` turns it back, so that what another tool wrote is written back as it was.
import { ExactNumber, isJsonObject, type Props, sameJson } from "../../util/json";
import { differingPaths, type Path, valueAt } from "../../util/paths";
import { storableKey, storableText } from "../../util/storableText";

function storableValue(value: unknown): unknown {
  if (value instanceof ExactNumber) return Number.isFinite(Number(value.text)) ? Number(value.text) : value.text;
  if (typeof value === "string") return storableText(value);
  if (Array.isArray(value)) return value.map(storableValue);
  return isJsonObject(value) ? storable(value) : value;
}

export const storable = (attributes: Props): Props =>
  Object.fromEntries(Object.entries(attributes).map(([key, item]) => [storableKey(key), storableValue(item)]));

function originalValue(wanted: unknown, live: unknown): unknown {
  if (Array.isArray(wanted) && Array.isArray(live)) return wanted.map((item, i) => originalValue(item, live[i]));
  if (isJsonObject(wanted) && isJsonObject(live)) return withOriginals(wanted, live);
  return sameJson(wanted, storableValue(live)) ? live : wanted;
}

/** `wanted`, with the cluster's own keys and numbers wherever `wanted` has only their storable form. */
export function withOriginals(wanted: Props, live: Props): Props {
  const entries = Object.entries(wanted).map(([key, item]) => {
    const original = Object.keys(live).find((candidate) => storableKey(candidate) === key);
    return original === undefined ? [key, item] : [original, originalValue(item, live[original])];
  });
  return Object.fromEntries(entries) as Props;
}

/** The cluster's attributes as state is to have them. A key that the program itself has declared keeps its spelling. */
export const asDeclared = (live: Props, declared: Props = {}): Props => withOriginals(storable(live), declared);

export const sameAttributes = (a: Props, b: Props): boolean => sameJson(storable(a), storable(b));

/** The paths of the keys that `from` has and `to` lacks. */
export const droppedKeys = (from: Props, to: Props): Path[] =>
  differingPaths(from, to).filter((path) => valueAt(to, path) === undefined);
