import * as z from "zod";

export const TIME_FORM = 'must be a date or an ISO 8601 time, such as "2026-12-01" or "2026-12-01T09:30:00Z".';

const dateOrTime = z.union([
  z.iso.date(),
  z.iso.datetime({ offset: true, local: true }),
  z.iso.datetime({ offset: true, precision: -1 }),
]);

export const isDateOrTime = (text: string): boolean => dateOrTime.safeParse(text).success;

/** The milliseconds since 1970. A time without a zone is in UTC, so that it means the same on every machine. */
export const instantOf = (text: string): number => Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
