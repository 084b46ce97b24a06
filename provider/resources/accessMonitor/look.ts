// One look at the event log: the changes that have come since the last one, and whether any event has gone unseen.
import { ElementError, ignoreDenial } from "../../client/errors";
import { accessChanges } from "../../cluster/accessChanges";
import { AdminList } from "../../cluster/admins/adminList";
import { sameUsername } from "../../cluster/admins/usernames";
import { toDescribed } from "../../cluster/change";
import { describeSkew, skewOf } from "../../cluster/clock";
import { eventsLost } from "../../cluster/effects";
import { authorOf, type LogContents, type LoggedEvent, spanOf } from "../../cluster/eventLog";
import type { Context } from "../../schema/definition";
import { withoutUndefined } from "../../util/json";
import { storableText } from "../../util/storableText";
import { describeDuration } from "../../util/time";
import { type Bookmark, bookmarkOf, keysOf, type News, newsSince } from "./bookmark";
import { lastPosition, type LoggedChange, timeThatClears } from "./changes";
import type { Inputs, State } from "./fields";
import { eventIdAt, newestId, positionIn, positionsFrom, timeIn } from "./positions";
import { newsAfter, onClusterClock, reviewTimes, skewShownBy, timeOf } from "./times";
import { sharedLogin, withoutTrusted } from "./trusted";

/** What state has of the earlier looks. Versions up to 0.3.0 kept no bookmark. */
export interface Earlier {
  changes: LoggedChange[];
  bookmark?: Bookmark;
  primaryTrustedUntil?: Bookmark;
  seenAt?: number;
}

export interface Look {
  /** The unreviewed changes, oldest first: the earlier ones, which the log may have dropped, and the new ones. */
  changes: LoggedChange[];
  bookmark: Bookmark;
  primaryTrustedUntil: Bookmark;
  /** Whether events have gone unseen since the last look, even if the inputs allow that. */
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

function warnOfClock({ cluster: { address, wording }, warn }: Context<State>, skew: number): void {
  if (skew !== 0) {
    warn(
      `the clock of ${address} is ${describeSkew(skew)}, so the times in its log are off. Take each new ${wording.field("reviewedUntil")} from the monitor's warning, and check the time servers of both.`,
    );
  }
}

/** What is new to a monitor that has no bookmark. There is a gap unless the log reaches back to what is accounted for. */
function firstNews(log: LogContents, reviewedUntil: string, skew: number, seenAt = -Infinity): News {
  const until = timeIn(reviewedUntil);
  const advisedId = eventIdAt(positionIn(reviewedUntil) ?? 0);
  const sinceAdvice = newsSince({ eventId: advisedId, time: until }, log);
  if (advisedId > 0 && !sinceAdvice.hasGap) return sinceAdvice;

  const reviewed = onClusterClock(until, skew, log.events.map(timeOf));
  const hasLostAdvised = advisedId > 0 && (log.events[0]?.eventId ?? 0) > advisedId;
  const start = hasLostAdvised ? Infinity : (log.startsAt?.getTime() ?? Infinity);
  if (log.isWhole || log.isEmpty || start <= Math.max(reviewed, seenAt + skew)) return newsAfter(reviewed, log);
  return { ...newsAfter(-Infinity, log), hasGap: true };
}

/** The position of each event, and where the last gap before the new events has ended. */
function placeInLog(log: LogContents, news: News, earlier: LoggedChange[], reviewedUntil: string): Placement {
  const oldestId = log.events[0]?.eventId;
  const hasRestarted = news.hasGap && (oldestId ?? 0) <= news.after;
  const positionOf = positionsFrom(Math.max(positionIn(reviewedUntil) ?? 0, lastPosition(earlier)), hasRestarted);
  const gapEnd = news.hasGap ? positionOf(oldestId) : earlier.findLast((change) => change.gapEnd !== undefined)?.gapEnd;
  return { positionOf, gapEnd };
}

/** A gap counts from the oldest event that is left. The time that it advises is the newest's, so that it lasts as the log rolls on. */
function gapBefore(log: LogContents, times: number[], floor: number, { positionOf, gapEnd }: Placement): LoggedChange {
  const span = spanOf(log);
  const described = toDescribed(eventsLost(log.startsAt), "log");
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
    line: described.text + holds,
    described: [described],
  };
}

/** Each change in the log, with its review time if it is new, and otherwise with its own. */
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
    const { call, line, effects } = change;
    const described = effects.map((effect) => toDescribed(effect, "log", authorOf(call)));
    const time = times.get(event) ?? timeOf(event) ?? -Infinity;
    const place = { position: positionOf(event.eventId), gapEnd: times.has(event) ? gapEnd : undefined };
    return withoutUndefined({ key, time, ...place, user: call.user && storableText(call.user), line, described });
  });
}

/** Where the last saved look has stopped. For a new monitor, that is before the first event. */
function lastStop({ bookmark, seenAt = -Infinity }: Earlier, log: LogContents, skew: number): Bookmark {
  if (bookmark) return bookmark;
  const unseen = newsAfter(seenAt + skew, log).events.length;
  return bookmarkOf({ ...log, events: log.events.slice(0, log.events.length - unseen) });
}

/** Marks the changes of a login that people share, and leaves out those from the time when the monitor trusted it. */
function markShared(changes: LoggedChange[], login: string, trustedUntil: Bookmark, log: LogContents): LoggedChange[] {
  const keys = keysOf(log);
  const later = new Set(newsSince(trustedUntil, log).events.map((event) => keys.get(event)));
  return changes.flatMap((change) => {
    if (change.user === undefined || !sameUsername(change.user, login, "Cluster")) return change;
    return later.has(change.key) ? { ...change, sharedLogin: login } : [];
  });
}

export async function look(context: Context<State>, inputs: Inputs, earlier: Earlier): Promise<Look> {
  const { cluster } = context;
  // An account that may only read the log can still run a monitor.
  const admins = await cluster.admins().catch(ignoreDenial);
  const log = await readLog(context);
  const until = timeIn(inputs.reviewedUntil);
  const sinceBookmark = earlier.bookmark && newsSince(earlier.bookmark, log);
  const newest = sinceBookmark?.events.findLast(({ eventId }) => eventId !== undefined);
  const skew =
    skewOf(cluster.client) || (newest ? skewShownBy(newest, earlier.seenAt) : skewShownBy(log.events.at(-1)));
  warnOfClock(context, skew);

  const news = sinceBookmark ?? firstNews(log, inputs.reviewedUntil, skew, earlier.seenAt);
  const floor = Math.max(until, timeThatClears(earlier.changes));
  const times = reviewTimes(news, floor);
  const placement = placeInLog(log, news, earlier.changes, inputs.reviewedUntil);
  const gap = news.hasGap ? gapBefore(log, [...times.values()], floor, placement) : undefined;
  if (gap && inputs.allowGaps) context.warn(`${gap.line} The cluster is ${cluster.address}.`);

  const logged = loggedChanges(log, times, placement);
  const knownKeys = new Set(earlier.changes.map(({ key }) => key));
  const fresh = logged.filter(({ key, time }) => time > until && !knownKeys.has(key));
  const shared = sharedLogin(admins);
  const primaryTrustedUntil = earlier.primaryTrustedUntil ?? lastStop(earlier, log, skew);
  const untrusted =
    shared === undefined
      ? await withoutTrusted(fresh, [cluster.client.login.username, ...inputs.trustedUsers], admins)
      : markShared(await withoutTrusted(fresh, inputs.trustedUsers, admins), shared, primaryTrustedUntil, log);
  const describedByKey = new Map(logged.map(({ key, described }) => [key, described]));
  const changes = [
    // A known change stays even if its author is now the provider's account, because only the program can clear it.
    ...earlier.changes.map((change) => ({ ...change, described: change.described ?? describedByKey.get(change.key) })),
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
    hasGap: news.hasGap,
    toClusterClock: (time) => onClusterClock(time, skew, advisable),
  };
}
