import { ElementError } from "../../client/errors";
import { partialSettings } from "../../cluster/settings/resolve";
import type { Sources } from "../../cluster/settings/sources";
import { omit, type Props, UNKNOWN } from "../../util/json";
import { settingAttributes } from "./attributes";
import { valuesIn } from "./codec";
import type { Diagnostics } from "./diagnostics";
import { snakeCase } from "./names";
import type { Row } from "./values";
import { WORDING } from "./wording";

/** A name that is not yet known is left out, because the provider can reach the cluster without it. */
export function settingsIn(config: Row = {}): Props {
  const settings = valuesIn(settingAttributes(), config);
  return settings.name === UNKNOWN ? omit(settings, ["name"]) : settings;
}

export const sourcesOf = (settings: Props, env: Sources["env"]): Sources => ({
  get: (name) => settings[name],
  env,
  wording: WORDING,
});

/** Checks each setting of the provider block on its own, so that an error points to its line. */
export function validateSettings(config: Row | undefined, diagnostics: Diagnostics): void {
  for (const [name, value] of Object.entries(settingsIn(config))) {
    try {
      partialSettings({}, sourcesOf({ [name]: value }, {}));
    } catch (error) {
      if (!(error instanceof ElementError)) throw error;
      diagnostics.fail(error.message, snakeCase(name));
    }
  }
}
