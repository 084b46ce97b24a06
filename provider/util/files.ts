import { closeSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { decodeText, firstFlaw } from "./encodings";

/** The path that stands for standard input. */
const STANDARD_INPUT = "-";

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** A file that the user named cannot be used. The message is complete. */
export class FileError extends Error {}

/** What a message calls a file. */
export const nameOfFile = (path: string): string => (path === STANDARD_INPUT ? "Standard input" : path);

/** Reads into the buffer from this place on. A pipe that does not block may have nothing yet, and is then waited for. */
function readMore(file: number, buffer: Buffer, start: number): number {
  for (;;) {
    try {
      return readSync(file, buffer, start, buffer.length - start, null);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

// Reading one byte past the limit, rather than asking for the size, also works for a pipe.
function readUpTo(path: string, limit: number): Buffer {
  const buffer = Buffer.alloc(limit + 1);
  const file = path === STANDARD_INPUT ? 0 : openSync(path, "r");
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < buffer.length; length += count) count = readMore(file, buffer, length);
    return buffer.subarray(0, length);
  } finally {
    if (file !== 0) closeSync(file);
  }
}

/** Reads a file of at most this many megabytes. */
export function readSmallFile(path: string, megabytes = 1): Buffer {
  const limit = megabytes * 1_000_000;
  let bytes: Buffer;
  try {
    bytes = readUpTo(path, limit);
  } catch (error) {
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    throw new FileError(`Cannot read ${resolve(path)}: ${REASONS[code] ?? code}.`);
  }
  if (bytes.length <= limit) return bytes;
  throw new FileError(
    `${nameOfFile(path)} is larger than the limit of ${megabytes} MB. Check that it is the right file.`,
  );
}

/** The same for text, in any of the encodings that `decodeText` knows. */
export function readTextFile(path: string, megabytes = 1): string {
  const bytes = readSmallFile(path, megabytes);
  const text = decodeText(bytes);
  if (text !== undefined) return text;
  throw new FileError(
    `${nameOfFile(path)} is not text in UTF-8, UTF-16 or Windows-1252${firstFlaw(bytes)}. Save it as UTF-8.`,
  );
}
