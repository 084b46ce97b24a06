// Marks where the monitor stopped reading the log, and finds the events since then by their order, without a clock.
import { isAccessMethod } from "../../cluster/accessChanges";
import type { LogContents, LoggedEvent } from "../../cluster/eventLog";
import { digest } from "../../util/digest";
import { withoutUndefined } from "../../util/json";

/** The newest event that the monitor has seen. Its time tells it from an event that got the same ID after a reset. */
export interface Bookmark {
  eventId?: number;
  time?: number;
  /** Set if the log was empty. `eventId` is then that of the last event before it was emptied, if there was one. */
  wasEmpty?: boolean;
  /** The keys of the changes that had no ID, and so no place in the order. */
  unnumbered?: string[];
}

export interface NewEvents {
  /** Oldest first. */
  events: LoggedEvent[];
  /** Whether other events have come and gone since. */
  hasGap: boolean;
  /** The ID of the event before the new ones. */
  after: number;
}

/** A key for each change in the log, which stays the same from one read to the next. State holds these keys. */
export function keysOf({ events }: LogContents): Map<LoggedEvent, string> {
  const keys = new Map<LoggedEvent, string>();
  const repeats = new Map<string, number>();
  for (const event of events) {
    const { eventId, time, call } = event;
    if (!call || !isAccessMethod(call.method)) continue;
    if (eventId !== undefined) {
      keys.set(event, `${eventId} ${time?.getTime() ?? ""}`);
      continue;
    }
    const content = digest(JSON.stringify([call.method, call.user, call.ip, time]));
    const count = (repeats.get(content) ?? 0) + 1;
    repeats.set(content, count);
    keys.set(event, `${content} ${count}`);
  }
  return keys;
}

export function bookmarkOf(log: LogContents, previous?: Bookmark): Bookmark {
  const newest = log.events.findLast(({ eventId }) => eventId !== undefined) ?? log.events.at(-1);
  if (!newest) return withoutUndefined({ eventId: previous?.eventId, wasEmpty: true });
  const unnumbered = [...keysOf(log)].flatMap(([{ eventId }, key]) => (eventId === undefined ? key : []));
  return withoutUndefined({
    eventId: newest.eventId,
    time: newest.time?.getTime(),
    unnumbered: unnumbered.length > 0 ? unnumbered : undefined,
  });
}

export function eventsSince(bookmark: Bookmark, log: LogContents): NewEvents {
  const { eventId: after = 0, wasEmpty = false } = bookmark;
  const isStillThere =
    !wasEmpty &&
    log.events.some(({ eventId, time }) => eventId === bookmark.eventId && time?.getTime() === bookmark.time);
  const [keys, seenKeys] = [keysOf(log), new Set(bookmark.unnumbered)];
  const isNew = (event: LoggedEvent): boolean =>
    event.eventId === undefined ? !seenKeys.has(keys.get(event) ?? "") : !isStillThere || event.eventId > after;

  const oldestId = log.events[0]?.eventId;
  const hasNext = oldestId === after + 1;
  const hasGap = wasEmpty ? oldestId !== undefined && !hasNext && !log.isWhole : !isStillThere && !hasNext;
  return { events: log.events.filter(isNew), hasGap, after };
}
