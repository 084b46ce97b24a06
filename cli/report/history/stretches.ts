import { HOUR_MS } from "../../../provider/util/time";

/** A cluster at work is called every few seconds. A log that shows nothing for longer than this has a hole. */
export const LONGEST_SILENCE_MS = 2 * HOUR_MS;

/** Beyond this many, the earliest stretches are forgotten. */
const MOST_STRETCHES = 50_000;

interface Stretch {
  from: number;
  to: number;
}

/** The times or the IDs that a log covers. Numbers that are at most `longestStep` apart belong to one stretch. */
export class Stretches {
  /** In rising order. */
  readonly all: Stretch[] = [];

  constructor(private readonly longestStep: number) {}

  add(from: number, to = from): void {
    // Most numbers come in order.
    const last = this.all[this.all.length - 1];
    if (last && from >= last.from && from - last.to <= this.longestStep) {
      last.to = Math.max(last.to, to);
      return;
    }
    const start = this.indexOf(from - this.longestStep);
    let end = start;
    while ((this.all[end]?.from ?? Infinity) - to <= this.longestStep) end++;
    const first = this.all[start];
    if (end === start || !first) {
      this.all.splice(start, 0, { from, to });
      if (this.all.length > MOST_STRETCHES) this.all.splice(0, MOST_STRETCHES / 10);
      return;
    }
    first.from = Math.min(first.from, from);
    first.to = Math.max(this.all[end - 1]?.to ?? to, to);
    if (end - start > 1) this.all.splice(start + 1, end - start - 1);
  }

  /** The stretch that has this number, if one does. */
  around(value: number): Stretch | undefined {
    const stretch = this.all[this.indexOf(value)];
    return stretch && stretch.from <= value ? stretch : undefined;
  }

  /** The place of the first stretch that ends at this number or later. */
  private indexOf(value: number): number {
    let low = 0;
    let high = this.all.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.all[middle]?.to ?? Infinity) < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
