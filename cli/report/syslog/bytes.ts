// A log file's text as UTF-8, chunk by chunk, whether it is gzipped or not.
import { closeSync, openSync, readSync } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { encodingOf } from "../../../provider/util/encodings";
import { cannotRead, errorCode, FileError, nameOfFile, notText, STANDARD_INPUT } from "../../../provider/util/files";

/** The first bytes of the other kinds of file that rotation makes, with a command that unpacks each. */
const OTHER_PACKERS = { "425a68": "bzcat", fd377a585a: "xzcat", "28b52ffd": "zstdcat" };

/** The first bytes of a zip, a 7z and a tar archive, read as Latin-1. */
// eslint-disable-next-line no-control-regex -- These formats are not text.
const ARCHIVE = /^(?:PK\x03\x04|7z\xbc\xaf|.{257}ustar)/s;

const GZIP = "1f8b";

/** A chunk of this size stays in the processor's cache while it is scanned. */
const CHUNK_BYTES = 256 * 1024;

/** This many bytes tell what kind of file it is. */
const FIRST_BYTES = 262;

type Chunks = AsyncGenerator<Buffer>;

/** Reads each chunk over the one before. That is faster than a stream, which allocates a buffer for each. */
function* readFile(path: string): Generator<Buffer> {
  const [file, buffer] = [openSync(path, "r"), Buffer.allocUnsafe(CHUNK_BYTES)];
  try {
    for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer))
      yield buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

async function* readRaw(path: string): Chunks {
  try {
    yield* path === STANDARD_INPUT ? process.stdin : readFile(path);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** Gives the first bytes, however a pipe delivers them, and then all the chunks from the start. */
async function peek(rest: Chunks): Promise<{ start: Buffer; chunks: Chunks }> {
  let start = Buffer.alloc(0);
  while (start.length < FIRST_BYTES) {
    const next = await rest.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* all(): Chunks {
    yield start;
    yield* rest;
  }
  return { start, chunks: all() };
}

async function* gunzipped(path: string, chunks: Chunks): Chunks {
  const damaged = new FileError(
    `${nameOfFile(path)} is gzipped, and is cut off or damaged. Copy it again, or pipe what \`zcat\` can read of it into --syslog -.`,
  );
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  let length = 0;
  // A stream reads ahead, so it needs chunks that are not written over.
  async function* copies(): Chunks {
    for await (const chunk of chunks) {
      length += chunk.length;
      yield Buffer.from(chunk);
    }
  }
  try {
    // A failure reaches the reader through the last stream, so the callback has nothing to do.
    yield* pipeline(copies(), gunzip, () => undefined);
  } catch (error) {
    throw errorCode(error).startsWith("Z_") ? damaged : error;
  }
  // zlib takes a NUL after a member for padding, and drops all that follows it.
  if (gunzip.bytesWritten < length) throw damaged;
}

async function* readUnpacked(path: string): Chunks {
  const { start, chunks } = await peek(readRaw(path));
  const hex = start.toString("hex", 0, FIRST_BYTES);
  const command = Object.entries(OTHER_PACKERS).find(([mark]) => hex.startsWith(mark))?.[1];
  if (command !== undefined)
    throw new FileError(
      `${nameOfFile(path)} is not packed with gzip. Pipe the output of \`${command}\` into --syslog -.`,
    );
  yield* hex.startsWith(GZIP) ? gunzipped(path, chunks) : chunks;
}

/** A chunk is valid only until the next one is asked for. */
export async function* readBytes(path: string): Chunks {
  const { start, chunks } = await peek(readUnpacked(path));
  if (ARCHIVE.test(start.toString("latin1", 0, FIRST_BYTES)))
    throw new FileError(`${nameOfFile(path)} is an archive. Unpack it, and give --syslog the files that it holds.`);
  // UTF-16 without a mark has one NUL in its first two bytes. Two are no fault, because rotation can leave NULs at a log's start.
  if ((start[0] === 0) !== (start[1] === 0)) throw notText(path);
  const encoding = encodingOf(start);
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks)
    yield encoding === "utf-8" ? chunk : Buffer.from(decoder.decode(chunk, { stream: true }));
}
