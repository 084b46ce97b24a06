// A misspelt setting must not be passed over. The provider would fall back on the environment, which may name another
// cluster.
import type { SettingName } from "../../client/connection";
import { ElementError } from "../../client/errors";
import { nearMiss } from "../../util/suggest";
import { type Sources, variablesOf } from "./sources";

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
