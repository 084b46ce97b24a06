// Reads the event log, to find the changes since the monitor's last read and whether any event has left the log unseen.
import { ElementError, ignoreDenial } from "../../client/errors";
import { accessChanges } from "../../cluster/accessChanges";
import { AdminList } from "../../cluster/admins/adminList";
import { sameUsername } from "../../cluster/admins/usernames";
import { describeEffect, toLogged } from "../../cluster/change";
import { describeSkew, skewOf } from "../../cluster/clock";
import { eventsLost } from "../../cluster/effects";
import { authorOf, type LogContents, type LoggedEvent, spanOf } from "../../cluster/eventLog";
import type { Context } from "../../schema/context";
import { withoutUndefined } from "../../util/json";
import { storableText } from "../../util/storableText";
import { describeDuration } from "../../util/time";
import { type Bookmark, bookmarkOf, keysOf, type NewEvents, eventsSince } from "./bookmark";
import { lastPosition, type LoggedChange, timeThatClears } from "./changes";
import type { Inputs, State } from "./fields";
import { eventIdAt, newestId, positionIn, positionsFrom, timeIn } from "./positions";
import { eventsAfter, onClusterClock, reviewTimes, skewShownBy, timeOf } from "./times";
import { sharedLogin, withoutTrusted } from "./trusted";

/** What the state has from earlier reads. Without a bookmark, the monitor goes by `seenAt` and `reviewedUntil`. */
export interface Earlier {
  /** The unreviewed changes, oldest first. The log may have dropped them by now. */
  changes: LoggedChange[];
  bookmark?: Bookmark;
  primaryTrustedUntil?: Bookmark;
  seenAt?: number;
}

/** What the state is to have after a read. Its changes are the earlier ones and the new ones. */
interface Reading extends Earlier {
  /** Whether events have gone unseen since the last read, even if the inputs allow that. */
  hasGap: boolean;
  /** Puts a new `reviewedUntil` on the cluster's clock. */
  toClusterClock: (until: number) => number;
}

interface Placement {
  positionOf: (eventId?: number) => number;
  gapEnd?: number;
}

async function readLog({ cluster }: Context<State>): Promise<LogContents> {
  return cluster.eventLog.require().catch((error: unknown) => {
    if (!(error instanceof ElementError)) throw error;
    throw new ElementError(`The event log cannot be read, so changes to access would go unseen. ${error.message}`);
  });
}

function warnOfClock({ cluster: { label, wording }, warn }: Context<State>, skew: number): void {
  if (skew !== 0) {
    warn(
      `the clock of ${label} is ${describeSkew(skew)}, so the times in its log are off. Take each new ${wording.field("reviewedUntil")} from the monitor's warning, and check the time servers of both.`,
    );
  }
}

/** The new events for a monitor that has no bookmark. There is a gap unless the log reaches back to the time that is reviewed. */
function eventsWithoutBookmark(log: LogContents, reviewedUntil: string, skew: number, seenAt = -Infinity): NewEvents {
  const until = timeIn(reviewedUntil);
  const advisedId = eventIdAt(positionIn(reviewedUntil) ?? 0);
  const sinceAdvice = eventsSince({ eventId: advisedId, time: until }, log);
  if (advisedId > 0 && !sinceAdvice.hasGap) return sinceAdvice;

  const reviewed = onClusterClock(until, skew, log.events.map(timeOf));
  const hasLostAdvised = advisedId > 0 && (log.events[0]?.eventId ?? 0) > advisedId;
  const start = hasLostAdvised ? Infinity : (log.startsAt?.getTime() ?? Infinity);
  if (log.isWhole || log.isEmpty || start <= Math.max(reviewed, seenAt + skew)) return eventsAfter(reviewed, log);
  return { ...eventsAfter(-Infinity, log), hasGap: true };
}

/** Finds the position of each event, and the position at which the latest gap ends. */
function placeInLog(log: LogContents, unseen: NewEvents, earlier: LoggedChange[], reviewedUntil: string): Placement {
  const oldestId = log.events[0]?.eventId;
  const hasRestarted = unseen.hasGap && (oldestId ?? 0) <= unseen.after;
  const positionOf = positionsFrom(Math.max(positionIn(reviewedUntil) ?? 0, lastPosition(earlier)), hasRestarted);
  const gapEnd = unseen.hasGap
    ? positionOf(oldestId)
    : earlier.findLast((change) => change.gapEnd !== undefined)?.gapEnd;
  return { positionOf, gapEnd };
}

/**
 * A gap has the time of the oldest event that is left. The monitor advises the time of the newest event for it, so that the
 * advice still clears the gap after the log has lost more events.
 */
function gapBefore(log: LogContents, times: number[], floor: number, { positionOf, gapEnd }: Placement): LoggedChange {
  const span = spanOf(log);
  const effect = eventsLost(log.startsAt);
  const holds =
    span === undefined ? "" : ` The log holds ${describeDuration(span)}, so save a refresh more often than that.`;
  const [time = floor + 1, lookedUntil = time] = [times[0], times.at(-1)];
  const position = positionOf(newestId(log));
  return {
    key: `gap ${time}`,
    time,
    lookedUntil,
    position,
    gapEnd,
    line: describeEffect(effect, "log") + holds,
    effects: [toLogged(effect)],
  };
}

/** Each change in the log. A new change has its review time, and any other has the time of its event. */
function loggedChanges(
  log: LogContents,
  times: Map<LoggedEvent, number>,
  { positionOf, gapEnd }: Placement,
): LoggedChange[] {
  const all = accessChanges(log.calls, log.admins && AdminList.of(log.admins));
  const byCall = new Map(all.map((change) => [change.call, change]));
  return [...keysOf(log)].flatMap(([event, key]) => {
    const change = event.call && byCall.get(event.call);
    if (!change) return [];
    const { call, line } = change;
    const effects = change.effects.map((effect) => toLogged(effect, authorOf(call)));
    const time = times.get(event) ?? timeOf(event) ?? -Infinity;
    const place = { position: positionOf(event.eventId), gapEnd: times.has(event) ? gapEnd : undefined };
    return withoutUndefined({ key, time, ...place, user: call.user && storableText(call.user), line, effects });
  });
}

/** A bookmark for the last event up to this time. */
function bookmarkAt(time: number, log: LogContents): Bookmark {
  const later = eventsAfter(time, log).events.length;
  return bookmarkOf({ ...log, events: log.events.slice(0, log.events.length - later) });
}

/** Marks the changes of a login that people share, and leaves out its changes up to `trustedUntil`. */
function markShared(changes: LoggedChange[], login: string, trustedUntil: Bookmark, log: LogContents): LoggedChange[] {
  const keys = keysOf(log);
  const later = new Set(eventsSince(trustedUntil, log).events.map((event) => keys.get(event)));
  return changes.flatMap((change) => {
    if (change.user === undefined || !sameUsername(change.user, login, "Cluster")) return change;
    return later.has(change.key) ? { ...change, sharedLogin: login } : [];
  });
}

export async function readNewEvents(context: Context<State>, inputs: Inputs, earlier: Earlier): Promise<Reading> {
  const { cluster } = context;
  // An account that may only read the log can still run a monitor.
  const admins = await cluster.admins().catch(ignoreDenial);
  const log = await readLog(context);
  const until = timeIn(inputs.reviewedUntil);
  const sinceBookmark = earlier.bookmark && eventsSince(earlier.bookmark, log);
  const newest = sinceBookmark?.events.findLast(({ eventId }) => eventId !== undefined);
  const skew =
    skewOf(cluster.client) || (newest ? skewShownBy(newest, earlier.seenAt) : skewShownBy(log.events.at(-1)));
  warnOfClock(context, skew);

  const unseen = sinceBookmark ?? eventsWithoutBookmark(log, inputs.reviewedUntil, skew, earlier.seenAt);
  const floor = Math.max(until, timeThatClears(earlier.changes));
  const times = reviewTimes(unseen, floor);
  const placement = placeInLog(log, unseen, earlier.changes, inputs.reviewedUntil);
  const gap = unseen.hasGap ? gapBefore(log, [...times.values()], floor, placement) : undefined;
  if (gap && inputs.allowGaps) context.warn(`${gap.line} The cluster is ${cluster.label}.`);

  const logged = loggedChanges(log, times, placement);
  const knownKeys = new Set(earlier.changes.map(({ key }) => key));
  const fresh = logged.filter(({ key, time }) => time > until && !knownKeys.has(key));
  const shared = sharedLogin(admins);
  const primaryTrustedUntil = earlier.primaryTrustedUntil ?? bookmarkAt((earlier.seenAt ?? -Infinity) + skew, log);
  const untrusted =
    shared === undefined
      ? await withoutTrusted(fresh, [cluster.client.login.username, ...inputs.trustedUsers], admins)
      : markShared(await withoutTrusted(fresh, inputs.trustedUsers, admins), shared, primaryTrustedUntil, log);
  const changes = [
    // A known change stays even if its author is now the provider's account, because only the program can clear it.
    ...earlier.changes,
    ...(gap && !inputs.allowGaps ? [gap] : []),
    ...untrusted,
  ];
  const advisable = [
    ...log.events.map(timeOf),
    ...times.values(),
    ...changes.map((change) => timeThatClears([change])),
  ];
  return {
    changes: changes.sort((a, b) => a.time - b.time),
    bookmark: bookmarkOf(log, earlier.bookmark),
    primaryTrustedUntil,
    hasGap: unseen.hasGap,
    toClusterClock: (time) => onClusterClock(time, skew, advisable),
  };
}
