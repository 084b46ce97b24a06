// A clock that is set back can give a later gap an earlier time. So the `reviewedUntil` that the monitor advises also has the
// position of the last event that it covers, as in `2026-12-22T03:52:40.118Z#4217`.
import type { LogContents } from "../../cluster/eventLog";
import { instantOf, isDateOrTime } from "../../util/time";

const POSITION = /#(\d{1,15})$/;

/** A position is an event's ID. Where IDs may have started again, positions go on from the next multiple of this. */
const ROUND = 1e9;

export const eventIdAt = (position: number): number => position % ROUND;

export const withPosition = (time: number, position: number): string => `${new Date(time).toISOString()}#${position}`;

/** Whether the text is a date or a time, with or without a position. */
export const isReviewedUntil = (text: string): boolean => isDateOrTime(text.replace(POSITION, ""));

export const timeIn = (reviewedUntil: string): number => instantOf(reviewedUntil.replace(POSITION, ""));

/** A time that a person has written has no position. */
export function positionIn(reviewedUntil: string): number | undefined {
  const digits = POSITION.exec(reviewedUntil)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Gives the position for each ID in one read of the log. `latest` is the highest position that an earlier read has given. */
export function positionsFrom(latest: number, hasRestarted: boolean): (eventId?: number) => number {
  const start = latest - eventIdAt(latest) + (hasRestarted ? ROUND : 0);
  return (eventId = 0) => start + eventIdAt(Math.max(0, eventId));
}

export const newestId = ({ events }: LogContents): number | undefined =>
  events.findLast(({ eventId }) => eventId !== undefined)?.eventId;
