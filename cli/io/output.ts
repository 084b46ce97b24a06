import { randomUUID } from "node:crypto";
import { accessSync, appendFileSync, constants, copyFileSync, linkSync, lstatSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { Option } from "commander";
import { cannotWrite, errorCode, FileError } from "../../provider/util/files";
import { UsageError } from "../errors";
import { writeToStandardOutput } from "./standardOutput";

export const OUT_FLAG = new Option(
  "--out <file>",
  "Write to this file, which must not exist yet. Default: standard output.",
);

const CHUNK_LENGTH = 65_536;

const alreadyExists = (path: string): FileError =>
  new FileError(`${path} exists already, and was left as it is. Name another file, or move that one away first.`);

/** Checks the value of --out, so that a file that exists is refused before any cluster is read. */
export function checkOutPath(path: string | undefined): void {
  if (path === undefined) return;
  if (path === "") throw new UsageError("--out needs the name of a file.");
  let isTaken: boolean;
  try {
    accessSync(`${dirname(path)}/`, constants.W_OK);
    isTaken = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    throw cannotWrite(path, error);
  }
  if (isTaken) throw alreadyExists(path);
}

/** Gives a finished file its name. Unlike a rename, neither of these two ways ever replaces a file. */
function publish(unfinished: string, path: string): void {
  try {
    linkSync(unfinished, path);
  } catch {
    // Some file systems have no hard links.
    copyFileSync(unfinished, path, constants.COPYFILE_EXCL);
  }
}

/** Writes a file as UTF-8, whole or not at all, and never over an existing file. */
function writeNewFile(path: string, chunks: Iterable<string>): void {
  const unfinished = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    for (const chunk of chunks) appendFileSync(unfinished, chunk);
    publish(unfinished, path);
  } catch (error) {
    throw errorCode(error) === "EEXIST" ? alreadyExists(path) : cannotWrite(path, error);
  } finally {
    rmSync(unfinished, { force: true });
  }
}

/** Joins small pieces, because each write is a call to the system. */
function* inChunks(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** Writes a result to the file, or else to standard output. It comes in pieces, so that it is never in memory whole. */
export function writeResult(path: string | undefined, pieces: Iterable<string>): void {
  if (path !== undefined) writeNewFile(path, inChunks(pieces));
  else for (const chunk of inChunks(pieces)) writeToStandardOutput(chunk);
}
