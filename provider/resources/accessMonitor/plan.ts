import { accountIs, settingEffect } from "../../cluster/effects";
import type { PlannedEffect, Transition } from "../../schema/plan";
import { UNKNOWN } from "../../util/json";
import { changesIn, timeThatClears } from "./changes";
import type { Inputs, State } from "./fields";
import { refusalToReplace } from "./handOver";
import { eventIdAt, positionIn, timeIn } from "./positions";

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

/** Whether a `reviewedUntil` reaches past what the monitor has read of the log. */
function coversUnread(reviewedUntil: string, state: State, seenAt = -Infinity): boolean {
  const { eventId = 0, time = -Infinity } = state.bookmark ?? {};
  const readUntil = Math.max(seenAt, time, timeThatClears(changesIn(state)));
  return timeIn(reviewedUntil) > readUntil || eventIdAt(positionIn(reviewedUntil) ?? 0) > eventId;
}

/** Reviewing the changes in state is routine. It is severe to pass over changes that the plan cannot show. */
function reviewEffects(
  { isSecret, seenAt }: Transition<Inputs, State>,
  before: State,
  after: string = UNKNOWN,
): PlannedEffect[] {
  const until = after === UNKNOWN ? Infinity : timeIn(after);
  if (until <= timeIn(before.reviewedUntil)) return [];
  if (until > Date.now())
    return [settingEffect("monitor", "change", ", and passes over any change that comes before the apply")];
  const consequence = `, and takes the changes up to ${isSecret("reviewedUntil") ? "a secret time" : after} as reviewed`;
  if (!coversUnread(after, before, seenAt))
    return [{ ...settingEffect("monitor", "change", consequence), severity: "medium" }];
  const unread = `${consequence}, even those that only a refresh would show`;
  // The check that has advised this time has warned of those changes.
  return [{ ...settingEffect("monitor", "change", unread), hasOwnWarning: true }];
}

export function describePlan(step: Transition<Inputs, State>): PlannedEffect[] {
  const { before, after, isReplacement, wording } = step;
  if (!after) {
    const removal = settingEffect("monitor", "remove", ", and so a change that leaves no difference goes unseen");
    const dropsChanges = isReplacement && before && before.changes.length > 0;
    return [dropsChanges ? { ...removal, refusal: refusalToReplace(before, wording) } : removal];
  }
  if (!before) return [];
  return [
    ...trustEffects(before.trustedUsers, after.trustedUsers),
    ...reviewEffects(step, before, after.reviewedUntil),
    ...(after.allowGaps && !before.allowGaps
      ? [settingEffect("monitor", "change", ", and no longer fails when events leave the log unseen")]
      : []),
  ];
}
