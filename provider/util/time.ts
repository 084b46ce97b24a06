import * as z from "zod";
import { pluralize } from "./pluralize";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export const TIME_FORM = 'must be a date or an ISO 8601 time, such as "2026-12-01" or "2026-12-01T09:30:00Z".';

const dateOrTime = z.union([
  z.iso.date(),
  z.iso.datetime({ offset: true, local: true }),
  z.iso.datetime({ offset: true, precision: -1 }),
]);

export const isDateOrTime = (text: string): boolean => dateOrTime.safeParse(text).success;

/** Parses an ISO 8601 time. A time without a zone is in UTC, so that it means the same on every machine. */
export function parseTime(text = ""): Date | undefined {
  if (!/^\d{4}-\d\d-\d\d[T ]\d/.test(text)) return undefined;
  const withZone = /(Z|[+-]\d\d:?\d\d)$/i.test(text) ? text : `${text}Z`;
  // Node misreads a fraction of more than nine digits that starts with a zero.
  const time = new Date(withZone.replace(/(\.\d{9})\d+/, "$1"));
  return Number.isNaN(time.getTime()) ? undefined : time;
}

/** The milliseconds since 1970 of a time, or of the start of a date. The result is NaN for other text. */
export const instantOf = (text: string): number =>
  parseTime(text.includes("T") ? text : `${text}T00:00`)?.getTime() ?? NaN;

/** A rounded length of time, such as `40 minutes`, `3.1 hours` or `12 days`. */
export function describeDuration(milliseconds: number): string {
  const minutes = Math.round(milliseconds / MINUTE_MS);
  if (minutes === 0) return "less than a minute";
  if (minutes < 60) return pluralize(minutes, "minute");
  if (minutes < 48 * 60) return pluralize(Math.round(minutes / 6) / 10, "hour");
  return pluralize(Math.round(milliseconds / DAY_MS), "day");
}
