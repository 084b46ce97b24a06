// Settings reach a provider as plain text. This finds the values that a cluster's settings have come from, so that a review can
// hide those that the engine hides.
import { parseEndpoint } from "../client/endpoint";
import type { ClusterEntry, SecretEntry } from "../lifecycle/journal";
import { isJsonObject, stringsIn } from "../util/json";
import type { Path } from "../util/paths";

function textsIn(value: unknown, path: Path): [Path, string][] {
  if (typeof value === "string") return [[path, value]];
  if (!isJsonObject(value) && !Array.isArray(value)) return [];
  return Object.entries(value).flatMap(([key, item]) => textsIn(item, [...path, key]));
}

/** Each of the cluster's address, name and login that some text within `values` gives, with the place of that text. */
export function settingsFrom(values: unknown, { address, name, login }: ClusterEntry): Required<SecretEntry>[] {
  const settings = stringsIn([address, name, login]);
  return textsIn(values, []).flatMap(([place, value]) => {
    const endpoint = parseEndpoint(value);
    const meanings = [value.trim(), typeof endpoint === "string" ? undefined : endpoint.address];
    return settings.filter((text) => meanings.includes(text)).map((text) => ({ type: "secret", text, place }) as const);
  });
}

/** The same, for values that are known to be secret. */
export const secretSettingsFrom = (values: unknown, cluster: ClusterEntry): SecretEntry[] =>
  settingsFrom(values, cluster).map(({ type, text }) => ({ type, text }));
