// Reads JSON as a stream, because a report can be larger than the longest text that Node can hold.
import { createHash, type Hash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import {
  type ParsedTokenInfo,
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

/** A list that the reader can do without, by its key and by the number of brackets around it. */
interface SkippableList {
  key: string;
  level: number;
  /** Such lists are kept until the file has given this much. */
  afterMegabytes: number;
}

interface JsonFile {
  value: unknown;
  /** The digest of the file's bytes, as `sha256sum` gives it. */
  sha256: string;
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
  skippedBytes = 0;
  private values = 0;
  private level = 0;
  private isSkipping = false;
  private lastString: unknown;
  private lastOffset = 0;
  private readonly parser = new TokenParser({ paths: ["$"] });

  constructor(
    private readonly path: string,
    private readonly skippable?: SkippableList,
  ) {
    this.parser.onValue = ({ value }) => (this.value = value);
  }

  addToken({ token, value, offset }: ParsedTokenInfo): void {
    const opens = token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET;
    if (opens) this.level++;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) this.level--;
    if (this.level > MAX_LEVELS) throw overLimit(this.path, MAX_LEVELS, "levels of nesting");

    if (this.isSkipping) this.skippedBytes += offset - this.lastOffset;
    this.lastOffset = offset;
    if (this.isSkipping && this.level !== this.skippable?.level) return;

    // An opening bracket starts the first value of a list or an object, and a comma starts each further one.
    if (opens || token === TokenType.COMMA) this.values++;
    if (this.values > MAX_VALUES) throw overLimit(this.path, MAX_VALUES, "values");
    this.parser.write({ token, value });
    if (token === TokenType.STRING) this.lastString = value;
    this.isSkipping = token === TokenType.LEFT_BRACKET && this.isSkippableList(offset);
  }

  private isSkippableList(offset: number): boolean {
    if (!this.skippable) return false;
    const { key, level, afterMegabytes } = this.skippable;
    return this.level === level + 1 && this.lastString === key && offset > afterMegabytes * 1_000_000;
  }
}

/** Reads a JSON file of at most this many megabytes. */
export async function readJson(path: string, megabytes = 1, skippable?: SkippableList): Promise<JsonFile> {
  const [tokenizer, builder, hash] = [newTokenizer(), new ValueBuilder(path, skippable), createHash("sha256")];
  tokenizer.onToken = builder.addToken.bind(builder);
  let [size, line, isBlank, advice] = [0, 1, true, MISTYPED];
  const invalid = (): FileError => new FileError(`${nameOfFile(path)} is not valid JSON at line ${line}. ${advice}`);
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
        if (chunk[end - 1] === NEWLINE) line++;
      }
    }
    advice = CUT_OFF;
    tokenizer.end();
  } catch (error) {
    // The library's own message quotes the file, which may hold a password.
    throw error instanceof TokenizerError || error instanceof TokenParserError ? invalid() : error;
  }
  if (isBlank) throw new FileError(`${nameOfFile(path)} is empty.`);
  if (builder.value === undefined) throw invalid();
  return { value: builder.value, sha256: hash.digest("hex") };
}
