// What one cluster's syslog shows: the period that it covers, its callers, and its events.
import type { AdminList } from "../../../provider/cluster/admins/adminList";
import { isAddition } from "../../../provider/cluster/admins/loggedIds";
import type { LogContents, LoggedEvent } from "../../../provider/cluster/eventLog";
import { cached } from "../../../provider/util/cached";
import { MINUTE_MS } from "../../../provider/util/time";
import type { History } from "../history/history";
import { LONGEST_SILENCE_MS, Stretches } from "../history/stretches";
import type { ClusterReport } from "../model";
import { copyOf } from "./activity";
import type { SyslogLine } from "./lines";
import { Repeats } from "./repeats";
import { Users } from "./users";

/** A cluster has at most 100 nodes. */
const MOST_NODES = 200;

/** The clusters share the room for calls that wait for a failed login, but each has some. */
const MOST_PENDING = 200_000;
const LEAST_PENDING = 10_000;

const toText = (time: number): string => new Date(time).toISOString();

export class ClusterSyslog {
  private readonly users: Users;
  /** Only the lines that reads give can show that an account was not used, so only they count as cover. */
  private readonly covered = new Stretches(LONGEST_SILENCE_MS);
  private from = Infinity;
  private to = -Infinity;
  private unreadUntil = -Infinity;
  private readonly nodes = new Map<string, Repeats>();
  /** The number of the file that is being read. */
  private file = 0;
  /** The calls that add an admin and have not ended. A result does not say whose it is, so it counts only if one call was open. */
  private additions: { open: number; isAlone: boolean; username: string; time: number } | undefined;

  constructor(
    private readonly history: History,
    list: AdminList,
    log: LogContents | undefined,
    clusterCount: number,
  ) {
    this.users = new Users(list, Math.max(MOST_PENDING / clusterCount, LEAST_PENDING));
    for (const event of log?.events ?? []) if (event.time) this.takeEvent(event, event.time.getTime(), true);
  }

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  take({ node: name, content }: SyslogLine, time: number): void {
    this.from = Math.min(this.from, time);
    this.to = Math.max(this.to, time);
    const repeats = this.nodes.get(name) ?? this.addNode(name);
    if (content.kind === "event") {
      const { event } = content;
      this.takeEvent(event, time, this.history.add(event, time));
      if (event.failedLogin) this.users.undoArrival(event.failedLogin, time);
    } else if (content.kind === "result") {
      if (isAddition(content)) this.endAddition(content.addedId, time);
    } else {
      if (content.kind !== "dispatch") this.covered.add(time);
      if (content.addedName !== undefined) this.startAddition(content.addedName, time);
      this.users.take(content, time, repeats?.isRepeat(content, time, this.file) ?? false);
    }
  }

  /** Records that a line which was not read may be this cluster's, and may be as late as this. */
  noteUnread(time: number): void {
    this.unreadUntil = Math.max(this.unreadUntil, time);
  }

  endFile(): void {
    this.file++;
    this.additions = undefined;
  }

  addTo(cluster: ClusterReport): void {
    this.users.addTo(cluster, (time) => this.history.hasEventsAt(time));
    const edges = [{ from: this.from, to: this.from }, ...this.covered.all, { from: this.to, to: this.to }];
    const holes = edges.flatMap(({ to: start }, index) => {
      const end = edges[index + 1]?.from ?? start;
      return end - start > LONGEST_SILENCE_MS ? { from: toText(start), to: toText(end) } : [];
    });
    const nodes = [...this.nodes.keys()].sort();
    const unreadUntil = this.unreadUntil === -Infinity ? undefined : toText(this.unreadUntil);
    cluster.syslog = this.isEmpty ? null : { from: toText(this.from), to: toText(this.to), holes, nodes, unreadUntil };
  }

  private addNode(name: string): Repeats | undefined {
    return this.nodes.size < MOST_NODES ? cached(this.nodes, copyOf(name), () => new Repeats()) : undefined;
  }

  private takeEvent({ call, failedLogin }: LoggedEvent, time: number, isNew: boolean): void {
    if (failedLogin) this.users.takeFailure(failedLogin, time, isNew);
    if (call?.user !== undefined && isNew)
      this.users.take({ kind: "event", method: call.method, user: call.user, ip: call.ip }, time, false);
  }

  private startAddition(username: string, time: number): void {
    const others = this.openAdditionsAt(time)?.open ?? 0;
    this.additions = { open: others + 1, isAlone: others === 0, username, time };
  }

  private endAddition(id: number | undefined, time: number): void {
    const additions = this.openAdditionsAt(time);
    if (!additions) return;
    if (additions.isAlone && id !== undefined) this.history.noteAddedId(additions.username, additions.time, id);
    this.additions = additions.open > 1 ? { ...additions, open: additions.open - 1 } : undefined;
  }

  /** A call that has not ended within a minute has lost its last line. */
  private openAdditionsAt(time: number): ClusterSyslog["additions"] {
    return this.additions && Math.abs(time - this.additions.time) < MINUTE_MS ? this.additions : undefined;
  }
}
