// What one user has done, in a size that does not grow with the log.
import { isIP } from "node:net";
import type { Sightings } from "../model";

const MOST_ADDRESSES = 50;

/** A part of a line keeps the whole line in memory, passwords included, unless it is copied. */
export const copyOf = (text: string): string => Buffer.from(text).toString();

export class Activity {
  lastSeen = -Infinity;
  /** How many lines of each kind there were. */
  private readonly counts = new Map<string, number>();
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

  count(kind: string): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
  }

  /** One call gives lines of several kinds, so the kind that has the most counts. The newest address comes first. */
  get summary(): Sightings | undefined {
    if (this.lastSeen === -Infinity) return undefined;
    const addresses = [...this.addresses].sort(([, a], [, b]) => b.time - a.time).map(([address]) => address);
    const lastSeen = new Date(this.lastSeen).toISOString();
    return {
      lastSeen,
      calls: Math.max(1, ...this.counts.values()),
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
