import { fieldChanged, settingEffect } from "../../cluster/effects";
import type { Draft } from "../../schema/objects";
import type { PlannedEffect, Transition } from "../../schema/plan";
import { UNKNOWN } from "../../util/json";
import type { Inputs, State } from "./fields";
import { inUseProblem } from "./refusals";

const LOGS_OUT = ", which logs everyone out of the UI";

// A cluster makes its certificate with its first configuration, and drops it with its last. So a replacement gets a new one.
const NEW_CERTIFICATE =
  ", and the cluster may get a new SAML certificate, which the identity provider must load before anyone can log in through it";

function creation({ enabled }: Draft<Inputs>): PlannedEffect {
  if (enabled === true) return settingEffect("signOn", "enable", LOGS_OUT + NEW_CERTIFICATE);
  return settingEffect(
    "signOn",
    "add",
    (enabled === UNKNOWN ? ", which may log everyone out of the UI" : "") + NEW_CERTIFICATE,
  );
}

export function describePlan({
  before,
  after,
  isAdoption,
  writes,
  wording,
}: Transition<Inputs, State>): PlannedEffect[] {
  if (!after) return [settingEffect("signOn", "remove", before?.enabled ? LOGS_OUT : undefined)];
  if (isAdoption) return [settingEffect("signOn", "adopt")];
  if (before?.idpConfigurationId === undefined) return [creation(after)];
  if (before.inUseAtImport) {
    const refusal = `Refusing to manage this configuration: single sign-on ${inUseProblem(before.inUseAtImport)}`;
    return [{ ...settingEffect("signOn", "adopt"), refusal }];
  }
  const changed = (["idpName", "idpMetadata"] as const)
    .filter(writes)
    .map((field) => fieldChanged("signOn", wording.field(field)));
  if (!writes("enabled")) return changed;
  const switched =
    after.enabled === UNKNOWN
      ? fieldChanged("signOn", "enabled")
      : settingEffect("signOn", after.enabled ? "enable" : "disable", LOGS_OUT);
  return [...changed, { ...switched, hasOwnWarning: true }];
}
