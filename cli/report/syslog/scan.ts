// Picks out of a log each line that looks like one about the API, wherever in the line that shows, and each line that is not text.
import { isUtf8 } from "node:buffer";

/** No part of a longer line is read. */
const LONGEST_LINE_BYTES = 1024 * 1024;

const NEWLINE = 0x0a;

export const ABOUT_API = /RestAPI::|ReportEvent|ApiCall/;

/** A part of each of those words. Each starts with a letter that is rare in a log, because Node searches by the first. */
const NEEDLES = ["API::", "Event", "ApiCall"].map((text) => Buffer.from(text));

/** A word may lie across two pieces of a long line, so the pieces overlap by this much. */
const OVERLAP_BYTES = 16;

/** A line is `unfinished` if the log ends inside it. One that is `tooLong` comes without its text. */
export type Flaw = "notText" | "unfinished" | "tooLong";

type OnLine = (text: string, lineNumber: number, flaw: Flaw | undefined) => void;

/** An earlier conversion leaves this character in the place of a byte that was not text. */
const REPLACEMENT = Buffer.from("\uFFFD");

const isText = (bytes: Buffer): boolean => isUtf8(bytes) && !bytes.includes(0) && !bytes.includes(REPLACEMENT);

/** The place of the next needle in a run of bytes. Each needle is searched for again only once its last find has been passed. */
class NeedleFinder {
  private readonly places = NEEDLES.map((needle) => ({ needle, place: -1 }));

  constructor(private readonly bytes: Buffer) {}

  firstFrom(start: number): number {
    let first = Infinity;
    for (const each of this.places) {
      if (each.place < start) each.place = this.bytes.indexOf(each.needle, start);
      if (each.place < 0) each.place = Infinity;
      first = Math.min(first, each.place);
    }
    return first;
  }
}

class Scanner {
  private lineNumber = 0;
  /** The bytes of the line that the last chunk has ended in. */
  private rest = Buffer.alloc(0);
  /** Set while that line is too long to keep. */
  private longLine?: { mayHideCall: boolean };

  constructor(private readonly onLine: OnLine) {}

  take(chunk: Buffer): void {
    const firstEnd = chunk.indexOf(NEWLINE);
    this.extendLine(firstEnd < 0 ? chunk : chunk.subarray(0, firstEnd));
    if (firstEnd < 0) return;
    this.endLine();
    const afterLast = chunk.lastIndexOf(NEWLINE) + 1;
    this.scanWholeLines(chunk.subarray(firstEnd + 1, afterLast));
    this.extendLine(chunk.subarray(afterLast));
  }

  endLine(flaw?: Flaw): void {
    this.lineNumber++;
    if (!this.longLine) this.onLine(this.rest.toString(), this.lineNumber, isText(this.rest) ? flaw : "notText");
    else if (this.longLine.mayHideCall) this.onLine("", this.lineNumber, "tooLong");
    this.rest = Buffer.alloc(0);
    this.longLine = undefined;
  }

  private extendLine(more: Buffer): void {
    this.rest = Buffer.concat([this.rest, more]);
    if (!this.longLine && this.rest.length <= LONGEST_LINE_BYTES) return;
    this.longLine ??= { mayHideCall: false };
    this.longLine.mayHideCall ||= !isText(this.rest) || ABOUT_API.test(this.rest.toString("latin1"));
    this.rest = this.rest.subarray(-OVERLAP_BYTES);
  }

  /** The bytes start with a line, and end with a line feed. Most lines are about other things, and are never decoded. */
  private scanWholeLines(bytes: Buffer): void {
    const isAllText = isText(bytes);
    const needles = new NeedleFinder(bytes);
    let next = needles.firstFrom(0);
    let end: number;
    for (let start = 0; start < bytes.length; start = end + 1) {
      end = bytes.indexOf(NEWLINE, start);
      this.lineNumber++;
      const flaw = isAllText || isText(bytes.subarray(start, end)) ? undefined : "notText";
      if (next > end && !flaw) continue;
      this.onLine(bytes.toString(undefined, start, end), this.lineNumber, flaw);
      next = needles.firstFrom(end);
    }
  }
}

/** `onLine` also gets some lines that are not about the API. Only a line feed ends a line. So what follows a carriage return cannot pass for a line. */
export async function scanLines(chunks: AsyncIterable<Buffer>, onLine: OnLine): Promise<void> {
  const scanner = new Scanner(onLine);
  for await (const chunk of chunks) scanner.take(chunk);
  scanner.endLine("unfinished");
}
