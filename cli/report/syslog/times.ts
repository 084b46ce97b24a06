// The time of each line. A receiver may write it without a year and without a zone.
import { DAY_MS, HOUR_MS, MINUTE_MS, parseTime } from "../../../provider/util/time";
import type { SyslogLine } from "./lines";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const ZONE_STEP_MS = 15 * MINUTE_MS;
const FURTHEST_ZONE_MS = 14 * HOUR_MS;

/** How many lines wait for one that tells the year and the zone. */
const MOST_WAITING = 1000;

const MINUTE_LENGTH = "2026-06-03T16:14".length;

/** Reads ISO 8601 times. It parses each minute once, and keeps the microseconds, which tell apart the calls of one millisecond. */
class IsoReader {
  private minute = "none";
  private zone = "";
  private start = NaN;

  timeOf(stamp: string): number {
    if (this.zone === "" || !stamp.startsWith(this.minute) || !stamp.endsWith(this.zone)) {
      this.minute = stamp.slice(0, MINUTE_LENGTH);
      this.zone = /(Z|[+-]\d\d:?\d\d)$/.exec(stamp)?.[0] ?? "";
      this.start = parseTime(this.minute + this.zone)?.getTime() ?? NaN;
    }
    return this.start + Math.round(parseFloat(stamp.slice(MINUTE_LENGTH + 1)) * 1e6) / 1000;
  }
}

/** A time such as `Jun  3 16:14:46`, as if it were in UTC. */
function shortTime(stamp: string, year: number): number {
  const [month = "", day, hours, minutes, seconds] = stamp.split(/[ :]+/);
  const index = MONTHS.indexOf(month);
  return index < 0 ? NaN : Date.UTC(year, index, Number(day), Number(hours), Number(minutes), Number(seconds));
}

/** Gives one file's lines their times. Some lines also have the cluster's time in UTC, and those tell the year and the zone. */
export class FileClock {
  /** Set if a time had to be taken for UTC. */
  hasGuessedZone = false;
  private readonly iso = new IsoReader();
  private lastUtc?: number;
  private zone = 0;
  private waiting: SyslogLine[] | undefined = [];

  constructor(
    private readonly writtenAt: number,
    private readonly onLine: (line: SyslogLine, time: number) => void,
  ) {}

  /** Returns false for a line whose time is none. */
  take(line: SyslogLine): boolean {
    const { stamp, utc } = line;
    if (stamp.charCodeAt(0) <= "9".charCodeAt(0)) {
      const time = this.iso.timeOf(stamp);
      this.pass(line, time);
      return !Number.isNaN(time);
    }
    if (!MONTHS.includes(stamp.slice(0, 3))) return false;
    if (utc !== undefined) this.learn(stamp, this.iso.timeOf(utc));
    if (!this.waiting) this.pass(line, this.timeOf(stamp));
    else if (this.waiting.push(line) >= MOST_WAITING || this.lastUtc !== undefined) this.flush();
    return true;
  }

  /** Passes on the lines that are waiting. No later line waits. */
  flush(): void {
    for (const line of this.waiting ?? []) this.pass(line, this.timeOf(line.stamp));
    this.waiting = undefined;
  }

  private pass(line: SyslogLine, time: number): void {
    if (!Number.isNaN(time)) this.onLine(line, time);
  }

  private learn(stamp: string, utc: number): void {
    if (Number.isNaN(utc)) return;
    this.lastUtc = utc;
    const zone = Math.round((this.inLikelyYear(stamp) - utc) / ZONE_STEP_MS) * ZONE_STEP_MS;
    if (Math.abs(zone) <= FURTHEST_ZONE_MS) this.zone = zone;
  }

  private timeOf(stamp: string): number {
    if (this.lastUtc === undefined) this.hasGuessedZone = true;
    return this.inLikelyYear(stamp) - this.zone;
  }

  /** The year is the one nearest to the last time in UTC, but none that puts the line after the file was written. */
  private inLikelyYear(stamp: string): number {
    const latest = Math.min(this.writtenAt + DAY_MS, (this.lastUtc ?? Infinity) + 183 * DAY_MS);
    const year = new Date(latest).getUTCFullYear();
    const time = shortTime(stamp, year);
    return time <= latest ? time : shortTime(stamp, year - 1);
  }
}
