// The settings as Pulumi gives them. A misspelt key must not be passed over: the provider would fall back on the
// environment, which may name another cluster.
import { SETTING_NAMES, type Sources } from "../../cluster/settings/sources";
import type { Props } from "../../util/json";
import { nearMiss } from "../../util/suggest";
import { isDefaultProvider } from "./urn";
import { CONFIG_WORDING, PROVIDER_WORDING } from "./wording";

const NAMESPACE = "element";
const KNOWN_KEYS = [...SETTING_NAMES, "clusters"];

/** What other tools for Element call the endpoint. */
const ENDPOINT_SYNONYMS = ["address", "host", "hostname", "mvip", "server", "url"];
const NAMESPACE_SYNONYMS = ["elementsw", "netapp", "netapp-element", "pulumi-netapp-element", "solidfire"];

function intendedSetting(name: string): string | undefined {
  if (KNOWN_KEYS.includes(name)) return name;
  return ENDPOINT_SYNONYMS.includes(name.toLowerCase()) ? "endpoint" : nearMiss(name, KNOWN_KEYS);
}

const resemblesNamespace = (namespace: string): boolean =>
  NAMESPACE_SYNONYMS.includes(namespace.toLowerCase()) || nearMiss(namespace, [NAMESPACE]) !== undefined;

export interface Config extends Pick<Sources, "get" | "env"> {
  /** All keys of the stack's config, with their namespaces. */
  keys?: string[];
  /** The project's name, which is the namespace of the program's own config. */
  project?: string;
}

/** The setting that a config key was meant to be, if the key is not a setting itself. */
function intendedKey(key: string, { keys = [], project }: Pick<Config, "keys" | "project">): string | undefined {
  const [namespace = "", name = ""] = key.split(":");
  const setting = intendedSetting(name);
  if (setting === undefined || key === `${NAMESPACE}:${setting}`) return undefined;
  if (namespace === NAMESPACE && project !== NAMESPACE) return setting;

  // A program may well have a `name` of its own, and to pass over ours leads to no other cluster.
  if (setting === "name") return undefined;
  // Any other namespace may belong to the program or to another provider, so it is suspect only if the setting is absent.
  if (keys.includes(`${NAMESPACE}:${setting}`)) return undefined;
  if (namespace === NAMESPACE) return setting;
  return namespace !== project && resemblesNamespace(namespace) ? setting : undefined;
}

export function configSources(config: Config): Sources {
  const [misspeltKey] = (config.keys ?? []).flatMap((key) => {
    const setting = intendedKey(key, config);
    if (setting === undefined) return [];
    return `${key} is not a setting. Did you mean "${NAMESPACE}:${setting}"? If you have corrected it since the last \`pulumi up\`, add --run-program.`;
  });
  return { get: (name) => config.get(name), env: config.env, wording: CONFIG_WORDING, misspeltKey };
}

export const asConfig = (inputs: Props): Props =>
  Object.fromEntries(Object.entries(inputs).map(([name, value]) => [`${NAMESPACE}:${name}`, value]));

/** The sources of a provider that has these inputs. The engine makes the default provider's inputs from stack config. */
export function providerSources(inputs: Props, provider: string, env: Sources["env"]): Sources {
  const get = (name: string): unknown => inputs[name];
  const keys = Object.keys(asConfig(inputs));
  if (isDefaultProvider(provider)) return configSources({ get, env, keys });
  const [misspeltKey] = Object.keys(inputs).flatMap((name) => {
    const setting = intendedKey(`${NAMESPACE}:${name}`, { keys });
    return setting === undefined ? [] : `${name} is not a setting of the provider. Did you mean "${setting}"?`;
  });
  return { get, env, provider, wording: PROVIDER_WORDING, misspeltKey };
}
