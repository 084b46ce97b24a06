// Reads JSON as a stream, because a report can be larger than the longest text that Node can hold.
import { createHash, type Hash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import {
  type ParsedElementInfo,
  type ParsedTokenInfo,
  type StackElement,
  Tokenizer,
  TokenizerError,
  TokenParser,
  TokenParserError,
  TokenType,
} from "@streamparser/json";
import { decoderFor } from "../../provider/util/encodings";
import {
  cannotRead,
  FileError,
  nameOfFile,
  notText,
  overLimit,
  STANDARD_INPUT,
  tooLarge,
} from "../../provider/util/files";

// These limits are on what stays in memory.
const MAX_LEVELS = 20;
const MAX_VALUES = 2_000_000;
const MAX_KEPT_MEGABYTES = 200;

const NEWLINE = 0x0a;

const MISTYPED =
  "Look for a comment, or for a comma, a straight double quote or a bracket that is missing or too many.";
const CUT_OFF = "It is cut off, or has other text at its end.";

/** A list of objects that the reader can do without, by its key and by the number of brackets around it. */
export interface SkippableList {
  key: string;
  level: number;
  /** Such lists are kept until the file has given this much. */
  afterMegabytes: number;
}

export interface JsonFile {
  value: unknown;
  /** The digest of the file's bytes, as `sha256sum` gives it. */
  sha256: string;
  /** The line on which the innermost object or list on this path starts. */
  lineOf: (path: (string | number)[]) => number;
}

/** The text of a file or a pipe, as chunks of UTF-8. */
async function* readUtf8(path: string, megabytes: number, hash: Hash): AsyncGenerator<Buffer> {
  let size = 0;
  let decode: ReturnType<typeof decoderFor> | undefined;
  try {
    const knownSize = path === STANDARD_INPUT ? 0 : statSync(path).size;
    const chunks: AsyncIterable<Buffer> = path === STANDARD_INPUT ? process.stdin : createReadStream(path);
    for await (const chunk of chunks) {
      size += chunk.length;
      if (Math.max(size, knownSize) > megabytes * 1_000_000) throw tooLarge(path, megabytes);
      hash.update(chunk);
      decode ??= decoderFor(chunk);
      const text = decode(chunk, { stream: true });
      if (text === undefined) throw notText(path);
      yield Buffer.from(text);
    }
  } catch (error) {
    throw error instanceof FileError ? error : cannotRead(path, error);
  }
}

function newTokenizer(): Tokenizer {
  const tokenizer = new Tokenizer({ stringBufferSize: 65_536, numberBufferSize: 64 });
  // The library's own decoder drops U+FEFF from a string, which would make two different usernames the same.
  const { bufferedString } = tokenizer as unknown as { bufferedString: { decoder: unknown } };
  bufferedString.decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return tokenizer;
}

/** Builds a file's value from its tokens, within the limits and without the items of skippable lists. */
class ValueBuilder {
  value: unknown;
  /** The line that is being read. */
  line = 1;
  skippedBytes = 0;
  private values = 0;
  private offset = 0;
  /** The place at which each object or list that is still open has started. */
  private readonly open: { line: number; offset: number; values: number }[] = [];
  private readonly startLines = new WeakMap<object, number>();
  private readonly parser = new TokenParser();

  constructor(
    private readonly path: string,
    private readonly skippable?: SkippableList,
  ) {
    this.parser.onValue = this.addValue.bind(this);
  }

  addToken(token: ParsedTokenInfo): void {
    this.offset = token.offset;
    if (token.token === TokenType.LEFT_BRACE || token.token === TokenType.LEFT_BRACKET) {
      this.open.push({ line: this.line, offset: this.offset, values: this.values });
      if (this.open.length > MAX_LEVELS) throw overLimit(this.path, MAX_LEVELS, "levels of nesting");
    }
    this.parser.write(token);
  }

  lineOf(path: (string | number)[]): number {
    let [value, line] = [this.value, 1];
    for (const key of [...path, ""]) {
      if (typeof value !== "object" || value === null) break;
      line = this.startLines.get(value) ?? line;
      value = Reflect.get(value, key);
    }
    return line;
  }

  private addValue({ value, parent, stack }: ParsedElementInfo): void {
    if (stack.length === 0) this.value = value;
    if (++this.values > MAX_VALUES) throw overLimit(this.path, MAX_VALUES, "values");
    if (typeof value !== "object" || value === null) return;
    const start = this.open.pop();
    if (!start) return;
    if (Array.isArray(parent) && this.isSkippable(stack)) {
      parent.pop();
      this.values = start.values;
      this.skippedBytes += this.offset - start.offset;
    } else this.startLines.set(value, start.line);
  }

  private isSkippable(stack: StackElement[]): boolean {
    if (!this.skippable) return false;
    const { key, level, afterMegabytes } = this.skippable;
    return stack.length === level + 1 && stack[level]?.key === key && this.offset > afterMegabytes * 1_000_000;
  }
}

/** Reads a JSON file of at most this many megabytes. */
export async function readJson(path: string, megabytes = 1, skippable?: SkippableList): Promise<JsonFile> {
  const [tokenizer, builder, hash] = [newTokenizer(), new ValueBuilder(path, skippable), createHash("sha256")];
  tokenizer.onToken = builder.addToken.bind(builder);
  const invalid = (advice: string): FileError =>
    new FileError(`${nameOfFile(path)} is not valid JSON at line ${builder.line}. ${advice}`);
  let [size, isBlank, advice] = [0, true, MISTYPED];
  try {
    for await (const chunk of readUtf8(path, megabytes, hash)) {
      isBlank &&= chunk.toString().trim() === "";
      size += chunk.length;
      if (size - builder.skippedBytes > MAX_KEPT_MEGABYTES * 1_000_000)
        throw overLimit(path, MAX_KEPT_MEGABYTES, "MB outside its logs");
      // The library does not count lines, so it gets one at a time.
      for (let start = 0, end; start < chunk.length; start = end) {
        end = chunk.indexOf(NEWLINE, start) + 1 || chunk.length;
        tokenizer.write(chunk.subarray(start, end));
        if (chunk[end - 1] === NEWLINE) builder.line++;
      }
    }
    advice = CUT_OFF;
    tokenizer.end();
  } catch (error) {
    // The library's own message quotes the file, which may hold a password.
    throw error instanceof TokenizerError || error instanceof TokenParserError ? invalid(advice) : error;
  }
  if (isBlank) throw new FileError(`${nameOfFile(path)} is empty.`);
  if (builder.value === undefined) throw invalid(CUT_OFF);
  return { value: builder.value, sha256: hash.digest("hex"), lineOf: (member) => builder.lineOf(member) };
}
