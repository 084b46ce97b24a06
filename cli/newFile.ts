import { randomUUID } from "node:crypto";
import { constants, copyFileSync, linkSync, lstatSync, rmSync, writeFileSync } from "node:fs";
import { FileError } from "../provider/inspect";

const alreadyExists = (path: string): FileError =>
  new FileError(`${path} exists already, and was left as it is. Name another file, or move that one away first.`);

export function requireFreePath(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })) throw alreadyExists(path);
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
export function writeNewFile(path: string, text: string): void {
  const unfinished = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(unfinished, text, { flag: "wx" });
    publish(unfinished, path);
  } catch (error) {
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") throw alreadyExists(path);
    throw new FileError(`Cannot write ${path} (${code}). Check that its folder exists, and that you may write there.`);
  } finally {
    rmSync(unfinished, { force: true });
  }
}
