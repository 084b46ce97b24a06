// The time of each line. A receiver may write it without a year, without a zone, or with its own zone in the place of UTC.
// Some lines also have the cluster's own time, and those tell the year and the zone of the lines around them.
import { cached } from "../../../provider/util/cached";
import { DAY_MS, HOUR_MS, MINUTE_MS, parseTime } from "../../../provider/util/time";
import { copyOf } from "./activity";
import type { SyslogLine } from "./lines";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const ZONE_STEP_MS = 15 * MINUTE_MS;
const FURTHEST_ZONE_MS = 14 * HOUR_MS;

/** A line without a year is taken to be of the same year as one that is at most this far from it. */
const NEAR_MS = 7 * DAY_MS;

/** How many characters of a file's lines may wait for one that has the cluster's time. */
const MOST_WAITING = 5_000_000;

/** Beyond this many nodes in one file, the clocks start again. */
const MOST_NODES = 10_000;

const MINUTE_LENGTH = "2026-06-03T16:14".length;
const SECOND_LENGTH = "2026-06-03T16:14:46".length;

/** Reads ISO 8601 times, and parses each minute once. */
class IsoReader {
  private minute = "none";
  private zone = "";
  private start = NaN;

  minuteOf(stamp: string): number {
    const minute = stamp.slice(0, MINUTE_LENGTH);
    if (minute !== this.minute || this.zone === "" || !stamp.endsWith(this.zone)) {
      this.minute = minute;
      this.zone = /(Z|[+-]\d\d:?\d\d)$/.exec(stamp)?.[0] ?? "";
      this.start = parseTime(minute + this.zone)?.getTime() ?? NaN;
    }
    return this.start;
  }

  /** It keeps the microseconds, which tell apart the calls of one millisecond. */
  timeOf(stamp: string): number {
    const digitAt = (place: number): number => stamp.charCodeAt(place) - "0".charCodeAt(0);
    let microseconds = (digitAt(MINUTE_LENGTH + 1) * 10 + digitAt(MINUTE_LENGTH + 2)) * 1e6;
    if (stamp[SECOND_LENGTH] === ".") {
      for (let place = SECOND_LENGTH + 1, unit = 1e5; unit >= 1; place++, unit /= 10) {
        const digit = digitAt(place);
        if (!(digit >= 0 && digit <= 9)) break;
        microseconds += digit * unit;
      }
    }
    return this.minuteOf(stamp) + microseconds / 1000;
  }
}

const isIso = (stamp: string): boolean => stamp.charCodeAt(0) <= "9".charCodeAt(0);

/** The last time up to `limit` that a stamp such as `Jun  3 16:14:46` can stand for, as if it were in UTC. */
function latestUpTo(stamp: string, limit: number): number {
  const [month = "", day, hours, minutes, seconds] = stamp.split(/[ :]+/);
  const inYear = (year: number): number =>
    Date.UTC(year, MONTHS.indexOf(month), Number(day), Number(hours), Number(minutes), Number(seconds));
  const year = new Date(limit).getUTCFullYear();
  const time = inYear(year);
  return time <= limit ? time : inYear(year - 1);
}

/** A line that has the cluster's time: what its receiver wrote, and how far that is ahead of UTC. */
interface Anchor {
  written: number;
  zone: number;
}

/** A line that has come later than any zone explains says nothing of the zone. */
function anchorOf(written: number, utc: number, previous: Anchor | undefined): Anchor {
  const zone = Math.round((written - utc) / ZONE_STEP_MS) * ZONE_STEP_MS;
  return { written, zone: Math.abs(zone) <= FURTHEST_ZONE_MS ? zone : (previous?.zone ?? 0) };
}

/** One node's lines in a file. Nodes may send in different forms, of which a receiver gets only some wrong. */
interface NodeLines {
  name: string;
  anchor?: Anchor;
  /** The lines since that one. `written` is absent for a line without a year. */
  waiting: { line: SyslogLine; length: number; written?: number }[];
}

/** Gives one file's lines their times. A line waits for its node's next anchor, because joined files may be in any order. */
export class FileClock {
  /** Set if a year or a zone had to be guessed. */
  hasGuessed = false;
  private readonly stamps = new IsoReader();
  private readonly utcTimes = new IsoReader();
  private readonly nodes = new Map<string, NodeLines>();
  private lastNode?: NodeLines;
  private waitingLength = 0;

  constructor(
    private readonly writtenAt: number,
    private readonly onLine: (line: SyslogLine, time: number) => void,
  ) {}

  /** Returns false for a line whose stamp is no time. */
  take(line: SyslogLine, length: number): boolean {
    const { stamp } = line;
    const written = isIso(stamp) ? this.stamps.timeOf(stamp) : undefined;
    if (written === undefined ? !MONTHS.includes(stamp.slice(0, 3)) : Number.isNaN(written)) return false;
    const node = line.node === this.lastNode?.name ? this.lastNode : this.switchTo(line.node);
    // Later lookups are faster with one string for each node.
    line.node = node.name;
    const utc = line.utc === undefined ? NaN : this.utcTimes.minuteOf(line.utc);
    if (Number.isNaN(utc)) {
      node.waiting.push({ line, length, written });
      this.waitingLength += length;
    } else {
      const anchor = anchorOf(written ?? latestUpTo(stamp, utc + 183 * DAY_MS), utc, node.anchor);
      this.passWaiting(node, anchor);
      this.onLine(line, anchor.written - anchor.zone);
      node.anchor = anchor;
    }
    if (this.waitingLength >= MOST_WAITING) this.flush();
    return true;
  }

  /** Passes on all the lines that are waiting. */
  flush(): void {
    for (const node of this.nodes.values()) this.passWaiting(node, node.anchor);
  }

  private switchTo(text: string): NodeLines {
    if (this.nodes.size > MOST_NODES) {
      this.flush();
      this.nodes.clear();
    }
    const name = this.nodes.get(text)?.name ?? copyOf(text);
    this.lastNode = cached(this.nodes, name, (): NodeLines => ({ name, waiting: [] }));
    return this.lastNode;
  }

  private passWaiting(node: NodeLines, next: Anchor | undefined): void {
    const previous = node.anchor ?? next;
    for (const { line, length, written } of node.waiting) {
      const time = previous && next ? this.timeBetween(line, written, previous, next) : this.timeAlone(line, written);
      this.onLine(line, time);
      this.waitingLength -= length;
    }
    node.waiting = [];
  }

  private timeAlone({ stamp }: SyslogLine, written: number | undefined): number {
    this.hasGuessed ||= !/(Z|\+00:?00)$/.test(stamp);
    return written ?? this.guessYear(stamp);
  }

  private timeBetween({ stamp }: SyslogLine, iso: number | undefined, previous: Anchor, next: Anchor): number {
    const written = iso ?? this.inYearOfAnchors(stamp, previous.written, next.written);
    const nearer = Math.abs(written - previous.written) < Math.abs(written - next.written) ? previous : next;
    return written - nearer.zone;
  }

  /** Where the log jumps back in time, the line belongs to one side of the jump. If it fits both, the later one is taken. */
  private inYearOfAnchors(stamp: string, previous: number, next: number): number {
    const within = (from: number, to: number): number | undefined => {
      const time = latestUpTo(stamp, Math.min(to + NEAR_MS, this.writtenAt + DAY_MS));
      return time >= from - NEAR_MS ? time : undefined;
    };
    const time = previous <= next ? within(previous, next) : (within(previous, previous) ?? within(next, next));
    return time ?? this.guessYear(stamp);
  }

  /** The latest year that is possible, so that no use seems older than it is. */
  private guessYear(stamp: string): number {
    this.hasGuessed = true;
    return latestUpTo(stamp, this.writtenAt + DAY_MS);
  }
}
