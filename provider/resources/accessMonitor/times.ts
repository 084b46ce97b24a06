// `reviewedUntil` is a time, but a cluster's clock may be slow or fast, may be set back, and may leave an event without a time.
// So each new event gets a review time: its own where that fits its place in the log, and otherwise one just late enough.
import { beyondTolerance } from "../../cluster/clock";
import type { LogContents, LoggedEvent } from "../../cluster/eventLog";
import { DAY_MS } from "../../util/time";
import type { NewEvents } from "./bookmark";
import { newestId, positionsFrom, withPosition } from "./positions";

/** An event's own time. One that is more than a year ahead counts as none, so that it does not push all later ones there. */
export function timeOf({ time }: LoggedEvent): number | undefined {
  return time && time.getTime() < Date.now() + 365 * DAY_MS ? time.getTime() : undefined;
}

/**
 * The review time of each new event. They rise in the log's order, and are all later than `floor`. A check saves nothing, so
 * the next read must find the same times even if the log has lost events meanwhile. That is why it uses IDs and not a count.
 */
export function reviewTimes({ events, after }: NewEvents, floor: number): Map<LoggedEvent, number> {
  const times = new Map<LoggedEvent, number>();
  let latest = floor;
  for (const event of events) {
    const own = timeOf(event) ?? floor;
    if (own > floor) latest = own >= latest ? own : latest + 1;
    else latest = Math.max(latest + 1, floor + (event.eventId ?? after) - after);
    times.set(event, latest);
  }
  return times;
}

/** The events after `until`. An event without a time is among them, unless it comes before one that is not. */
export function eventsAfter(until: number, { events }: LogContents): NewEvents {
  const firstLater = events.findIndex((event) => (timeOf(event) ?? until) > until);
  const earlier = firstLater < 0 ? events : events.slice(0, firstLater);
  const start = earlier.findLastIndex((event) => timeOf(event) !== undefined) + 1;
  return { events: events.slice(start), hasGap: false, after: (events[start]?.eventId ?? 1) - 1 };
}

/** How far the cluster's clock is ahead of this machine's, where only the log tells. `newest` came after `seenAt`, if that is given. */
export function skewShownBy(newest: LoggedEvent | undefined, seenAt = -Infinity): number {
  const time = newest && timeOf(newest);
  if (time === undefined) return 0;
  return beyondTolerance(time < seenAt ? time - seenAt : Math.max(0, time - Date.now()));
}

/**
 * A value of `reviewedUntil` on the cluster's clock. One that is among `known` came from the monitor or from the log. Any other
 * may have been read off the user's own clock, and would then pass over the changes that a slow cluster logs after it.
 */
export const onClusterClock = (until: number, skew: number, known: (number | undefined)[]): number =>
  skew < 0 && !known.includes(until) ? until + skew : until;

/** The `reviewedUntil` that accounts for all that the log has, and for nothing that is still to come. */
export function endOfLog(log: LogContents): string {
  const time = log.events.reduce((latest, event) => Math.max(latest, timeOf(event) ?? 0), 0);
  return withPosition(time, positionsFrom(0, false)(newestId(log)));
}
