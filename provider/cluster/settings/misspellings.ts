// A misspelt setting must not be passed over. The provider would fall back on the environment, which may name another
// cluster.
import type { SettingName } from "../../client/connection";
import { ElementError } from "../../client/errors";
import { nearMiss } from "../../util/suggest";
import { SETTING_NAMES, type Sources, variablesOf } from "./sources";

const NAMESPACE = "element";
const KNOWN_KEYS = [...SETTING_NAMES, "clusters"];

/** What other tools for Element call the endpoint. */
const ENDPOINT_SYNONYMS = ["address", "host", "hostname", "mvip", "server", "url"];
const NAMESPACE_SYNONYMS = ["elementsw", "netapp", "netapp-element", "pulumi-netapp-element", "solidfire"];

const intendedSetting = (name: string): string | undefined =>
  ENDPOINT_SYNONYMS.includes(name.toLowerCase()) ? "endpoint" : nearMiss(name, KNOWN_KEYS);

const resemblesNamespace = (namespace: string): boolean =>
  NAMESPACE_SYNONYMS.includes(namespace.toLowerCase()) || nearMiss(namespace, [NAMESPACE]) !== undefined;

/** The setting that a config key was meant to be, if the key is not a setting itself. */
function intendedKey(key: string, { keys = [], project }: Sources): string | undefined {
  const [namespace = "", name = ""] = key.split(":");
  const setting = intendedSetting(name);
  if (setting === undefined || key === `${NAMESPACE}:${setting}`) return undefined;
  if (namespace === NAMESPACE && project !== NAMESPACE) return setting;

  // Any other namespace may belong to the program or to another provider, so it is suspect only if the setting is absent.
  if (keys.includes(`${NAMESPACE}:${setting}`)) return undefined;
  if (namespace === NAMESPACE) return setting;
  return namespace !== project && resemblesNamespace(namespace) ? setting : undefined;
}

export function rejectMisspeltKeys(sources: Sources): void {
  for (const key of sources.keys ?? []) {
    const setting = intendedKey(key, sources);
    if (setting === undefined) continue;
    if (sources.kind === "provider") {
      const name = key.slice(NAMESPACE.length + 1);
      throw new ElementError(`${name} is not a setting of the provider. Did you mean "${setting}"?`);
    }
    throw new ElementError(
      `${key} is not a setting. Did you mean "${NAMESPACE}:${setting}"? If you have corrected it since the last \`pulumi up\`, add --run-program.`,
    );
  }
}

/** Refuses an environment variable that resembles this setting's own. Call it when that one is not set. */
export function rejectMisspeltVariable(name: SettingName, env: Sources["env"]): void {
  const [variable] = variablesOf(name);
  if (variable === undefined) return;
  // A number at the end is a user's own way to tell several clusters apart.
  const misspelt = Object.keys(env).find(
    (key) => /^ELEMENT\w{4,}\D$/i.test(key) && key !== variable && env[key] && nearMiss(key, [variable]),
  );
  if (misspelt) {
    throw new ElementError(`The environment variable ${misspelt} is not a setting. Did you mean "${variable}"?`);
  }
}
