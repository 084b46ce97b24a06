import { closeSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { decodeText, firstFlaw } from "./encodings";

const MAX_FILE_BYTES = 1_000_000;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** A file that the user named cannot be used. The message is complete. */
export class FileError extends Error {}

// Reading one byte past the limit, rather than asking for the size, also works for a pipe.
function readUpToLimit(path: string): Buffer {
  const buffer = Buffer.alloc(MAX_FILE_BYTES + 1);
  const file = openSync(path, "r");
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < buffer.length; length += count) {
      count = readSync(file, buffer, length, buffer.length - length, null);
    }
    return buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** Reads a file of at most 1 MB. */
export function readSmallFile(path: string): Buffer {
  let bytes: Buffer;
  try {
    bytes = readUpToLimit(path);
  } catch (error) {
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    throw new FileError(`Cannot read ${resolve(path)}: ${REASONS[code] ?? code}.`);
  }
  if (bytes.length <= MAX_FILE_BYTES) return bytes;
  throw new FileError(`${path} is larger than the limit of 1 MB. Check that it is the right file.`);
}

/** Reads a text file of at most 1 MB, in any of the encodings that `decodeText` knows. */
export function readTextFile(path: string): string {
  const bytes = readSmallFile(path);
  const text = decodeText(bytes);
  if (text !== undefined) return text;
  throw new FileError(`${path} is not text in UTF-8, UTF-16 or Windows-1252${firstFlaw(bytes)}. Save it as UTF-8.`);
}
