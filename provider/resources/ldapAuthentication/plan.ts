import { fieldChanged, settingEffect } from "../../cluster/effects";
import type { PlannedEffect, Transition } from "../../schema/plan";
import { type Inputs, READABLE_FIELDS } from "./fields";

export function describePlan({
  before,
  after,
  isAdoption,
  writes,
  wording,
}: Transition<Inputs, Inputs>): PlannedEffect[] {
  if (!after) return [settingEffect("ldap", "disable", ", and so no LDAP admin can log in")];
  if (isAdoption) return [settingEffect("ldap", "adopt")];
  if (!before) return [settingEffect("ldap", "enable")];
  // A bind password that leaves the inputs stays on the cluster.
  const fields =
    after.searchBindPassword === undefined ? READABLE_FIELDS : [...READABLE_FIELDS, "searchBindPassword" as const];
  return fields.filter(writes).map((field) => fieldChanged("ldap", wording.field(field)));
}
