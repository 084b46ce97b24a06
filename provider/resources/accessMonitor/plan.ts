import { accountIs, settingEffect } from "../../cluster/effects";
import type { PlannedEffect, Transition } from "../../schema/plan";
import { UNKNOWN } from "../../util/json";
import type { Inputs, State } from "./fields";
import { refusalToReplace } from "./handOver";
import { timeIn } from "./positions";

function trustEffects(before: string[], after: string[] | typeof UNKNOWN = []): PlannedEffect[] {
  if (after === UNKNOWN)
    return [{ ...settingEffect("monitor", "get"), objects: ["trusted users that only the apply will tell"] }];
  return after
    .filter((name) => !before.includes(name))
    .map((name) => ({
      ...accountIs(name, "trusted by the monitor", "high"),
      consequence: ", and so its changes go unseen",
    }));
}

/** Reviewing past changes is routine. A time in the future is severe, because it hides changes that nobody can have seen. */
function reviewEffects(isSecret: boolean, before: string, after: string = UNKNOWN): PlannedEffect[] {
  const until = after === UNKNOWN ? Infinity : timeIn(after);
  if (until <= timeIn(before)) return [];
  if (until > Date.now())
    return [settingEffect("monitor", "change", ", and passes over any change that comes before the apply")];
  const consequence = `, and takes the changes up to ${isSecret ? "a secret time" : after} as reviewed`;
  return [{ ...settingEffect("monitor", "change", consequence), severity: "medium" }];
}

export function describePlan({
  before,
  after,
  isReplacement,
  isSecret,
  wording,
}: Transition<Inputs, State>): PlannedEffect[] {
  if (!after) {
    const removal = settingEffect("monitor", "remove", ", and so a change that leaves no difference goes unseen");
    const dropsChanges = isReplacement && before && before.changes.length > 0;
    return [dropsChanges ? { ...removal, refusal: refusalToReplace(before, wording) } : removal];
  }
  if (!before) return [];
  return [
    ...trustEffects(before.trustedUsers, after.trustedUsers),
    ...reviewEffects(isSecret("reviewedUntil"), before.reviewedUntil, after.reviewedUntil),
    ...(after.allowGaps && !before.allowGaps
      ? [settingEffect("monitor", "change", ", and no longer fails when events leave the log unseen")]
      : []),
  ];
}
