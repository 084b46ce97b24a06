// A clock that is set back can give a later gap an earlier time. So an advised `reviewedUntil` also says how far into the log
// the advice went: its digits after the milliseconds are the position of the last event that it covers.
import type { LogContents } from "../../cluster/eventLog";

/** A position is an event's ID. Where IDs may have started again, positions go on from the next multiple of this. */
const ROUND = 1e9;

export const eventIdAt = (position: number): number => position % ROUND;

export const withPosition = (time: number, position: number): string =>
  new Date(time).toISOString().replace("Z", `${String(position).padStart(6, "0")}Z`);

/** There is none in a time that a person has written. */
export function positionIn(reviewedUntil: string): number | undefined {
  const digits = /\.\d{3}(\d{6,12})Z$/.exec(reviewedUntil)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Gives the position for each ID of one look. `latest` is the highest that an earlier look has given. */
export function positionsFrom(latest: number, hasRestarted: boolean): (eventId?: number) => number {
  const start = latest - eventIdAt(latest) + (hasRestarted ? ROUND : 0);
  return (eventId = 0) => start + eventIdAt(Math.max(0, eventId));
}

export const newestId = ({ events }: LogContents): number | undefined =>
  events.findLast(({ eventId }) => eventId !== undefined)?.eventId;
