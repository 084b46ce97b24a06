// A cluster may log a call's arrival before it checks the login. So an arrival waits for a failed login that would undo it. The two
// lines may come in any order and in any two files, and are matched by their times.
import { cached } from "../../../provider/util/cached";

/** A failure is logged at most this long after its call has arrived. */
const FAILURE_FOLLOWS_MS = 2000;

/** Two threads may stamp their lines this far out of order. An arrival that is later than that is a new try, which may succeed. */
const DISORDER_MS = 10;

/** The lines that were read last always wait, and a failure looks through this many arrivals for its own. */
const NEIGHBOURS = 64;

interface Attempt {
  name: string;
  ip?: string;
  time: number;
}

/** An entry without a call is a failure. */
type Entry<Call> = Attempt & { call?: Call };

/** One name's entries in the order of time, without each failure that has found its arrival, and without that arrival. */
function unmatched<Call>(entries: Entry<Call>[]): Entry<Call>[] {
  const left: Entry<Call>[] = [];
  for (const entry of entries.sort((a, b) => a.time - b.time)) {
    const isItsArrival = ({ call, time, ip = entry.ip }: Entry<Call>): boolean =>
      call !== undefined && ip === entry.ip && entry.time - time <= FAILURE_FOLLOWS_MS + DISORDER_MS;
    const arrival = entry.call === undefined ? left.slice(-NEIGHBOURS).findLast(isItsArrival) : undefined;
    if (arrival) left.splice(left.lastIndexOf(arrival), 1);
    else left.push(entry);
  }
  return left;
}

export class PendingCalls<Call> {
  private entries: Entry<Call>[] = [];

  /** At most `capacity` entries wait. `onCall` gets each call that no failure has undone. */
  constructor(
    private readonly capacity: number,
    private readonly onCall: (call: Call) => void,
  ) {}

  addArrival({ name, ip, time }: Attempt, call: Call): void {
    this.add({ name, ip, time, call });
  }

  addFailure({ name, ip, time }: Attempt): void {
    this.add({ name, ip, time: time + DISORDER_MS, call: undefined });
  }

  finish(): void {
    this.settle(0, new Set());
  }

  private add(entry: Entry<Call>): void {
    if (this.entries.push(entry) >= this.capacity + NEIGHBOURS)
      this.settle(this.capacity / 4, new Set(this.entries.slice(-NEIGHBOURS)));
  }

  /** The names share the room. Each keeps its newest entries, because those decide when it was last seen. */
  private settle(room: number, lastRead: Set<Entry<Call>>): void {
    const byName = new Map<string, Entry<Call>[]>();
    for (const entry of this.entries) cached(byName, entry.name, (): Entry<Call>[] => []).push(entry);
    this.entries = [];
    for (const entries of byName.values()) {
      const left = unmatched(entries);
      const firstKept = left.length - Math.floor(room / byName.size);
      left.forEach((entry, index) => {
        if (index >= firstKept || lastRead.has(entry)) this.entries.push(entry);
        else if (entry.call !== undefined) this.onCall(entry.call);
      });
    }
  }
}
