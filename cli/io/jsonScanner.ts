// Looks at JSON before it is parsed, because a parser takes many times a file's size in memory. It knows only strings and
// brackets, and leaves every question of syntax to the parser.
import { FileError, nameOfFile } from "../../provider/util/files";

const MAX_LEVELS = 20;
const MAX_VALUES = 2_000_000;
const MAX_MEMBERS = 1000;
const MAX_KEPT_MEGABYTES = 50;

const [QUOTE, BACKSLASH, COMMA, NEWLINE, RETURN, SPACE, TAB, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] =
  Buffer.from('"\\,\n\r \t[]{}');

/** A list that the reader can do without, by its key and by the number of brackets around it. */
export interface SkippableList {
  key: string;
  level: number;
  /** Such lists are kept until the file has given this much. */
  afterMegabytes: number;
}

/** Keeps a file's bytes, less their indentation and the items of skippable lists. Every line keeps its number. */
export class JsonScanner {
  private readonly kept = Buffer.alloc(MAX_KEPT_MEGABYTES * 1_000_000);
  private length = 0;
  private bytesSeen = 0;
  private values = 0;
  /** For each bracket that is open: the number of members if it is an object's, and `undefined` if it is a list's. */
  private readonly open: (number | undefined)[] = [];
  private isInString = false;
  private isEscaped = false;
  private isSkipping = false;

  constructor(
    private readonly path: string,
    private readonly skippable?: SkippableList,
  ) {}

  get bytes(): Buffer {
    return this.kept.subarray(0, this.length);
  }

  scan(chunk: Buffer): void {
    // An iterator would take several times as long.
    for (let index = 0; index < chunk.length; index++) this.scanByte(chunk[index] ?? 0);
    this.bytesSeen += chunk.length;
  }

  private scanByte(byte: number): void {
    if (this.isInString) {
      this.isInString = this.isEscaped || byte !== QUOTE;
      this.isEscaped = !this.isEscaped && byte === BACKSLASH;
    } else if (byte === SPACE || byte === TAB) {
      if (this.kept[this.length - 1] === NEWLINE) return;
    } else if (byte === NEWLINE) {
      // Windows ends a line with two bytes, and one is enough.
      if (this.kept[this.length - 1] === RETURN) this.length--;
      this.keep(byte);
      return;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      this.enter(byte);
      return;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      this.open.pop();
      if (this.open.length === this.skippable?.level) this.isSkipping = false;
    } else if (byte === COMMA) {
      this.countValue();
    } else {
      this.isInString = byte === QUOTE;
    }
    if (!this.isSkipping) this.keep(byte);
  }

  private enter(bracket: number): void {
    if (!this.isSkipping) {
      const isSkippable = bracket === OPEN_LIST && this.followsSkippableKey();
      this.keep(bracket);
      this.countValue(true);
      this.isSkipping = isSkippable;
    }
    this.open.push(bracket === OPEN_OBJECT ? 1 : undefined);
    if (this.open.length > MAX_LEVELS) throw this.overLimit(MAX_LEVELS, "levels of nesting");
  }

  private followsSkippableKey(): boolean {
    const { key, level, afterMegabytes = Infinity } = this.skippable ?? {};
    if (this.open.length !== level || this.bytesSeen < afterMegabytes * 1_000_000) return false;
    const before = this.kept.toString("latin1", Math.max(0, this.length - 100), this.length);
    return /"(\w+)"\s*:\s*$/.exec(before)?.[1] === key;
  }

  /** An opening bracket starts the first value of a list or an object, and a comma starts each further one. */
  private countValue(isFirst = false): void {
    if (this.isSkipping) return;
    if (++this.values > MAX_VALUES) throw this.overLimit(MAX_VALUES, "values");
    const members = this.open.at(-1);
    if (isFirst || members === undefined) return;
    if (members >= MAX_MEMBERS) throw this.overLimit(MAX_MEMBERS, "members in one object");
    this.open[this.open.length - 1] = members + 1;
  }

  private keep(byte: number): void {
    if (this.length === this.kept.length) throw this.overLimit(MAX_KEPT_MEGABYTES, "MB, without its logs");
    this.kept[this.length++] = byte;
  }

  private overLimit(limit: number, things: string): FileError {
    return new FileError(
      `${nameOfFile(this.path)} has more than the limit of ${limit.toLocaleString("en")} ${things}. Check that it is the right file.`,
    );
  }
}
