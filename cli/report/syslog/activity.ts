// What one user has done, in a size that does not grow with the log.
import { isIP } from "node:net";
import { cached } from "../../../provider/util/cached";
import { DAY_MS } from "../../../provider/util/time";
import { Stretches } from "../history/stretches";
import type { Sightings } from "../model";

const MOST_ADDRESSES = 50;

/** A part of a line keeps the whole line in memory, passwords included, unless it is copied. */
export const copyOf = (text: string): string => Buffer.from(text).toString();

/** The lines of one node in one file. Each such pair has one object. */
export interface Origin {
  node: string;
}

/** The calls that one kind of line has shown on one node. */
class Series {
  private origin?: Origin;
  /** The times of the calls from the other files, and from the present one. */
  private readonly counted = new Stretches(0);
  private readonly counting = new Stretches(DAY_MS);

  /** Takes in a call, and returns false if another file has had calls around its time. */
  isNew(time: number, origin: Origin): boolean {
    if (origin !== this.origin) for (const { from, to } of this.counting.all.splice(0)) this.counted.add(from, to);
    this.origin = origin;
    this.counting.add(time);
    return !this.counted.around(time);
  }
}

/** What one kind of line has shown. */
class Tally {
  count = 0;
  readonly byNode = new Map<string, Series>();
}

export class Activity {
  lastSeen = -Infinity;
  private readonly byKind = new Map<string, Tally>();
  /** The time at which each was last seen. */
  private readonly addresses = new Map<string, { time: number }>();
  private hasMoreAddresses = false;

  see(time: number, ip: string | undefined): void {
    this.lastSeen = Math.max(this.lastSeen, time);
    if (ip === undefined) return;
    const known = this.addresses.get(ip);
    if (known) known.time = Math.max(known.time, time);
    else if (!ip.includes("%") && isIP(ip)) this.addAddress(copyOf(ip), time);
  }

  /** Counts a line. Files may overlap, so one that has an origin is not counted if it may be a repeat. */
  count(kind: string, time: number, origin?: Origin): void {
    const tally = cached(this.byKind, kind, () => new Tally());
    if (!origin || cached(tally.byNode, origin.node, () => new Series()).isNew(time, origin)) tally.count++;
  }

  /** One call gives lines of several kinds, so the kind that has the most counts. The newest address comes first. */
  get summary(): Sightings | undefined {
    if (this.lastSeen === -Infinity) return undefined;
    const addresses = [...this.addresses].sort(([, a], [, b]) => b.time - a.time).map(([address]) => address);
    const lastSeen = new Date(this.lastSeen).toISOString();
    return {
      lastSeen,
      calls: Math.max(1, ...[...this.byKind.values()].map(({ count }) => count)),
      addresses,
      hasMoreAddresses: this.hasMoreAddresses || undefined,
    };
  }

  private addAddress(ip: string, time: number): void {
    this.addresses.set(ip, { time });
    if (this.addresses.size <= MOST_ADDRESSES) return;
    const [oldest] = [...this.addresses].reduce((a, b) => (b[1].time < a[1].time ? b : a));
    this.addresses.delete(oldest);
    this.hasMoreAddresses = true;
  }
}
