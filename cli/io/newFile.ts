import { randomUUID } from "node:crypto";
import {
  accessSync,
  appendFileSync,
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { errorCode, FileError } from "../../provider/util/files";

const alreadyExists = (path: string): FileError =>
  new FileError(`${path} exists already, and was left as it is. Name another file, or move that one away first.`);

const cannotWrite = (path: string, error: unknown): FileError =>
  new FileError(
    `Cannot write ${path} (${errorCode(error)}). Check that its folder exists and has room, and that you may write there.`,
  );

export function requireFreePath(path: string): void {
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
export function writeNewFile(path: string, chunks: Iterable<string>): void {
  const unfinished = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(unfinished, "", { flag: "wx" });
    for (const chunk of chunks) appendFileSync(unfinished, chunk);
    publish(unfinished, path);
  } catch (error) {
    throw errorCode(error) === "EEXIST" ? alreadyExists(path) : cannotWrite(path, error);
  } finally {
    if (existsSync(unfinished)) rmSync(unfinished);
  }
}
