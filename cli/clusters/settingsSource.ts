// Where a command finds the settings of one cluster.
import type { SettingName } from "../../provider/client/connection";
import type { Wording } from "../../provider/client/wording";
import { TRUST_SETTINGS } from "../../provider/cluster/settings/resolve";
import { isPassword, PASSWORD_PROMPT, type Sources } from "../../provider/cluster/settings/sources";
import { configSources } from "../../provider/hosts/pulumi/settings";
import { CONFIG_WORDING } from "../../provider/hosts/pulumi/wording";
import { isJsonObject, type Props, withoutUndefined } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";

export interface SettingsSource {
  /** The command's flags, and the answers to its prompts. They fill in what the config and the entry leave out. */
  flags: Props;
  env: Sources["env"];
  /** A stack's `element:*` config, by the names of the settings. */
  config?: Props;
  /** The cluster's entry in a clusters file, or under `element:clusters`. One that `isSaved` is from a stack's state. */
  entry?: { name: string; settings: unknown; isSaved?: boolean };
  /** Set if another cluster of the fleet has the same name. */
  sharesName?: boolean;
}

const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** The settings of an entry, with those of the flags that it lacks. An entry that has a trust setting takes none from the flags. */
export function entrySettings({ flags, entry }: SettingsSource): unknown {
  const settings = entry?.settings;
  if (!isJsonObject(settings)) return settings;
  const hasTrust = TRUST_SETTINGS.some((name) => settings[name] != null);
  const shared = ["apiVersion", "timeoutSeconds", "retrySeconds", ...(hasTrust ? [] : TRUST_SETTINGS)];
  return { ...withoutUndefined(Object.fromEntries(shared.map((name) => [name, flags[name]]))), ...settings };
}

function wordingOf({ config, entry }: SettingsSource): Wording {
  const trustEntry =
    entry && `give it to the cluster ${quote(entry.name)} as fingerprint, or give its CA as caCertificate`;
  return {
    ...CONFIG_WORDING,
    setting(name) {
      if (config?.[name] !== undefined) return CONFIG_WORDING.setting(name);
      if (name === "clusters") return name;
      // No flag takes a password.
      return isPassword(name) ? PASSWORD_PROMPT : `--${flagOf(name)}`;
    },
    staleSetting: () => "",
    trust(_, fingerprint) {
      if (trustEntry) return trustEntry;
      if (config) return `run \`pulumi config set element:fingerprint ${fingerprint}\``;
      return "pass --fingerprint with that value, or pass its CA with --ca-certificate";
    },
  };
}

export function toSources(source: SettingsSource): Sources {
  const { flags, env, config = {}, entry } = source;
  const clusters = entry && { [entry.name]: entrySettings(source) };
  const get = (name: SettingName | "clusters"): unknown =>
    name === "clusters" ? clusters : (config[name] ?? flags[name]);
  const keys = Object.keys(config).map((name) => `element:${name}`);
  return { ...configSources({ get, env, keys }), wording: wordingOf(source) };
}
