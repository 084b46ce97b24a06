// Merges the changes to access in a cluster's event log with those in its syslog, and knows how far back no event is missing.
import { isAccessMethod, withoutSecrets } from "../../../provider/cluster/accessChanges";
import { addedName } from "../../../provider/cluster/admins/loggedIds";
import { CLOCK_TOLERANCE_MS } from "../../../provider/cluster/clock";
import type { LogContents, LoggedCall, LoggedEvent } from "../../../provider/cluster/eventLog";
import { cached } from "../../../provider/util/cached";
import { DAY_MS } from "../../../provider/util/time";
import { LONGEST_SILENCE_MS, Stretches } from "./stretches";

/** The moment at which an earlier report read the cluster. */
export interface Moment {
  /** By the cluster's clock. */
  time: number;
  /** Absent if that report does not give it, as when it could not read the event log. */
  newestEventId?: number;
}

/** A call that has neither an ID nor a time may be recent, so it counts as later. */
function isAfter({ eventId, time }: LoggedCall, moment: Moment): boolean {
  if (eventId !== undefined && moment.newestEventId !== undefined) return eventId > moment.newestEventId;
  return (time?.getTime() ?? Infinity) >= moment.time;
}

/** How many changes are kept from one cluster's syslog. */
export const MOST_FORWARDED_CHANGES = 50_000;

/** A cluster that is rebuilt starts its IDs again, so an ID alone does not identify an event. */
const keyOf = ({ eventId, method, time }: LoggedCall): string =>
  JSON.stringify([eventId, method, time?.toISOString().slice(0, 10)]);

const timeOf = ({ time }: LoggedCall): number => time?.getTime() ?? Number.MAX_SAFE_INTEGER;

export class History {
  /** Set if syslog has more changes than are kept. */
  isOverfull = false;
  /** Oldest first. */
  private readonly inEventLog: LoggedCall[];
  private readonly forwarded = new Map<string, LoggedCall>();
  private readonly addedIds = new Map<string, { time: number; id: number }[]>();
  private readonly ids = new Stretches(1);
  /** The time of each event whose ID follows no known one. */
  private readonly firstTimes = new Map<number, number>();
  private readonly times = new Stretches(LONGEST_SILENCE_MS);
  /** Where the event log starts. */
  private readonly start: { eventId: number; time: number };
  /** The ID of the event log's newest event. It is 0 if the log is empty, and infinite if that is not known. */
  private readonly newestId: number;
  private readonly isWhole: boolean;

  /** `now` is by the cluster's clock. */
  constructor(log: LogContents | undefined, now: number) {
    const calls = log?.calls.filter(({ method }) => isAccessMethod(method)) ?? [];
    this.inEventLog = calls.map(withoutSecrets).reverse();
    this.isWhole = log !== undefined && (log.isWhole || log.isEmpty);
    const ids = log?.events.flatMap(({ eventId }) => eventId ?? []) ?? [];
    this.start = { eventId: ids[0] ?? Infinity, time: Math.min(log?.startsAt?.getTime() ?? now, now) };
    this.newestId = log?.isEmpty ? 0 : (ids.at(-1) ?? Infinity);
    if (ids.length > 0) this.ids.add(this.start.eventId, ids.at(-1));
    this.times.add(this.start.time, now);
  }

  /** Takes in an event from syslog, whose line has this time. Returns whether its ID is new. */
  add({ eventId = 0, time, call }: LoggedEvent, lineTime: number): boolean {
    const isNew = !this.ids.around(eventId);
    if (!this.ids.around(eventId - 1) && this.firstTimes.size < MOST_FORWARDED_CHANGES)
      this.firstTimes.set(eventId, time?.getTime() ?? lineTime);
    this.firstTimes.delete(eventId + 1);
    this.ids.add(eventId);
    this.times.add(time?.getTime() ?? lineTime);
    if (!call || !isAccessMethod(call.method)) return isNew;
    const change = withoutSecrets({ ...call, time: time ?? new Date(lineTime) });
    const key = keyOf(change);
    const known = this.forwarded.get(key);
    if (!known && this.forwarded.size >= MOST_FORWARDED_CHANGES) this.isOverfull = true;
    // One file may have the whole of a line that another has cut.
    else if (known?.user === undefined) this.forwarded.set(key, change);
    return isNew;
  }

  /** Records the ID that a new account was given. Syslog shows that ID, and the event of the addition does not. */
  noteAddedId(username: string, time: number, id: number): void {
    if (this.addedIds.size >= MOST_FORWARDED_CHANGES) return;
    const known = cached(this.addedIds, username, () => []);
    if (!known.some((each) => each.time === time)) known.push({ time, id });
  }

  /** The ID that a call has given to the account that it added, if that is known. */
  idAddedBy(call: LoggedCall): number | undefined {
    const near = this.addedIds
      .get(addedName(call) ?? "")
      ?.filter(({ time }) => Math.abs(time - timeOf(call)) < CLOCK_TOLERANCE_MS);
    return near?.length === 1 ? near[0]?.id : undefined;
  }

  /** The changes of both logs, oldest first. */
  allCalls(): LoggedCall[] {
    if (this.forwarded.size === 0) return this.inEventLog;
    const keys = new Set(this.inEventLog.map(keyOf));
    const lost = [...this.forwarded].flatMap(([key, call]) => (keys.has(key) ? [] : call));
    return [...lost, ...this.inEventLog].sort((a, b) => timeOf(a) - timeOf(b) || (a.eventId ?? 0) - (b.eventId ?? 0));
  }

  /**
   * Whether a call has come since this moment. IDs decide, because a clock may be wrong. But they start again if the log is emptied,
   * and syslog may go back to before that, so the time decides wherever an ID may be of another series.
   */
  isSince(call: LoggedCall, moment: Moment): boolean {
    const { eventId = 0 } = call;
    const isInEventLog = eventId >= this.start.eventId && eventId <= this.newestId;
    const isFarApart = Math.abs(timeOf(call) - moment.time) > DAY_MS;
    const trustsId = !this.wasEmptiedSince(moment) && (isInEventLog || !isFarApart);
    return isAfter(call, trustsId ? moment : { time: moment.time });
  }

  /** Whether no event is missing since this call. */
  isUnbrokenSince({ eventId = Infinity }: LoggedCall): boolean {
    return !this.isOverfull && eventId >= this.unbrokenFrom;
  }

  /** Whether no event is missing since this moment. IDs decide where the moment has one, because they are exact. */
  reachesBackTo(moment: Moment): boolean {
    const { time, newestEventId } = moment;
    const first = this.unbrokenFrom;
    if (this.isOverfull || this.wasEmptiedSince(moment)) return false;
    if (this.newestId === 0) return true;
    if (newestEventId !== undefined) return first <= newestEventId + 1;
    return first <= 1 || Math.min(this.firstTimes.get(first) ?? Infinity, this.start.time) <= time;
  }

  /** Whether an event at this time would be in one of the logs. */
  hasEventsAt(time: number): boolean {
    return this.isWhole || time >= this.start.time || this.times.around(time) !== undefined;
  }

  private wasEmptiedSince({ newestEventId = 0 }: Moment): boolean {
    return this.newestId < newestEventId;
  }

  /**
   * The first ID from which no event is missing. Events at close times prove nothing, because a single lost line may be the one that
   * matters. On a cluster whose IDs do not rise by one, this is therefore where the event log starts.
   */
  private get unbrokenFrom(): number {
    const { eventId } = this.start;
    return this.ids.around(eventId)?.from ?? eventId;
  }
}
