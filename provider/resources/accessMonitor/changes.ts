// The changes that the monitor keeps in state, and which of them a program accounts for.
import type { Inputs, State } from "./fields";
import { positionIn, timeIn, withPosition } from "./positions";
import { isByOneOf } from "./trusted";

export type LoggedChange = State["events"][number] & { line: string };

export const changesIn = ({ changes, events }: State): LoggedChange[] =>
  events.map((event, index) => ({ ...event, line: changes[index] ?? "" }));

const isGap = ({ lookedUntil }: LoggedChange): boolean => lookedUntil !== undefined;

/**
 * The changes that these inputs do not account for, each with a review time that is later than theirs. `until` is their
 * `reviewedUntil`, unless a slow clock calls for less.
 */
export function unreviewed(
  changes: LoggedChange[],
  { reviewedUntil, trustedUsers, allowGaps }: Inputs,
  until = timeIn(reviewedUntil),
): LoggedChange[] {
  const advisedAt = positionIn(reviewedUntil) ?? Infinity;
  const isLater = ({ time, gapEnd = 0 }: LoggedChange): boolean => time > until || gapEnd > advisedAt;
  const floor = timeIn(reviewedUntil);
  return changes
    .filter((change) => isLater(change) && !isByOneOf(trustedUsers, change) && !(allowGaps && isGap(change)))
    .map((change, index) => (change.time > floor ? change : { ...change, time: floor + index + 1 }));
}

/** The time that accounts for all of these changes. */
export const timeThatClears = (changes: LoggedChange[]): number =>
  changes.reduce((latest, { time, lookedUntil = time }) => Math.max(latest, time, lookedUntil), -Infinity);

export const lastPosition = (changes: LoggedChange[]): number =>
  changes.reduce((latest, { position, gapEnd = 0 }) => Math.max(latest, position, gapEnd), 0);

/** The `reviewedUntil` that accounts for all of these changes, and for no gap that comes after them. */
export const valueThatClears = (changes: LoggedChange[]): string =>
  withPosition(timeThatClears(changes), lastPosition(changes));

/** The key of the monitor's one difference, which has all of these changes. */
export const driftKey = (changes: LoggedChange[]): string => `unreviewed ${changes.length} ${valueThatClears(changes)}`;
