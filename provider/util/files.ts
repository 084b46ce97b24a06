import { closeSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { decoderFor, firstFlaw } from "./encodings";
import { withUnixLineEnds } from "./lineEnds";

/** The path that stands for standard input. */
export const STANDARD_INPUT = "-";

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** A file that the user named cannot be used. The message is complete. */
export class FileError extends Error {}

/** The system's code for a failure, such as ENOENT. */
export const errorCode = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "unknown error";

export function cannotRead(path: string, error: unknown): FileError {
  const code = errorCode(error);
  return new FileError(`Cannot read ${resolve(path)}: ${REASONS[code] ?? code}.`);
}

export const cannotWrite = (path: string, error: unknown): FileError =>
  new FileError(
    `Cannot write ${path} (${errorCode(error)}). Check that its folder exists and has room, and that you may write there.`,
  );

/** What a message calls a file. */
export const nameOfFile = (path: string): string => (path === STANDARD_INPUT ? "Standard input" : path);

/** Reads into the buffer from this place on. A pipe that does not block may have nothing yet, and is then waited for. */
function readMore(file: number, buffer: Buffer, start: number): number {
  for (;;) {
    try {
      return readSync(file, buffer, start, buffer.length - start, null);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

export const tooLarge = (path: string, megabytes: number): FileError =>
  new FileError(
    `${nameOfFile(path)} is larger than the limit of ${megabytes.toLocaleString("en")} MB. Check that it is the right file.`,
  );

export const overLimit = (path: string, limit: number, things: string): FileError =>
  new FileError(
    `${nameOfFile(path)} has more than the limit of ${limit.toLocaleString("en")} ${things}. Check that it is the right file.`,
  );

/** Reads a file or a pipe of at most this many megabytes. `readFileSync` would not stop at the limit. */
export function readSmallFile(path: string, megabytes = 1): Buffer {
  const buffer = Buffer.allocUnsafe(megabytes * 1_000_000 + 1);
  let [file, length] = [0, 0];
  try {
    if (path !== STANDARD_INPUT) file = openSync(path, "r");
    for (let count = 1; count > 0 && length < buffer.length; length += count) count = readMore(file, buffer, length);
  } catch (error) {
    throw cannotRead(path, error);
  } finally {
    if (file !== 0) closeSync(file);
  }
  if (length === buffer.length) throw tooLarge(path, megabytes);
  return buffer.subarray(0, length);
}

export const notText = (path: string, where = ""): FileError =>
  new FileError(
    `${nameOfFile(path)} is not text in UTF-8, or in UTF-16 with a byte-order mark${where}. Save it as UTF-8.`,
  );

/** The text of a file's bytes, with LF as its line ends. */
export function textOfFile(path: string, bytes: Buffer): string {
  const text = decoderFor(bytes)(bytes);
  if (text === undefined) throw notText(path, firstFlaw(bytes));
  // eslint-disable-next-line no-control-regex -- the Windows command `copy` ends a file with Ctrl-Z
  return withUnixLineEnds(text.replace(/\x1a$/, ""));
}

export const readTextFile = (path: string, megabytes = 1): string => textOfFile(path, readSmallFile(path, megabytes));
