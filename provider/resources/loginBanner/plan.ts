import { settingEffect } from "../../cluster/effects";
import type { PlannedEffect, Transition } from "../../schema/plan";
import { UNKNOWN } from "../../util/json";
import type { Inputs } from "./fields";

export function describePlan({ before, after, isAdoption, writes }: Transition<Inputs, Inputs>): PlannedEffect[] {
  if (!after) return [settingEffect("banner", "remove")];
  if (isAdoption) return [settingEffect("banner", "adopt")];
  if (!before || after.enabled === UNKNOWN) return [settingEffect("banner", "change")];
  return [
    ...(writes("banner") ? [settingEffect("banner", "change")] : []),
    ...(writes("enabled") ? [settingEffect("banner", after.enabled ? "enable" : "disable")] : []),
  ];
}
