import { fstatSync, writeFileSync } from "node:fs";
import { errorCode, FileError } from "../../provider/util/files";
import { escapeCommands } from "../../provider/util/quote";

const STANDARD_OUTPUT = 1;

export const cannotWriteOutput = (error: unknown): FileError =>
  new FileError(
    `Cannot write to standard output (${errorCode(error)}), so the output is incomplete. Check that there is room for it.`,
  );

/** Node's own stream writes to a file only once, and does not notice if the file has taken just a part. */
export function writeToStandardOutput(text: string): void {
  try {
    const stats = fstatSync(STANDARD_OUTPUT);
    if (process.stdout.isTTY || stats.isFIFO() || stats.isSocket()) process.stdout.write(text);
    else writeFileSync(STANDARD_OUTPUT, text);
  } catch (error) {
    throw cannotWriteOutput(error);
  }
}

export function print(text: string): void {
  writeToStandardOutput(`${escapeCommands(text)}\n`);
}

/** For everything that is not the command's result, so that the result can be redirected to a file. */
export function printToStderr(text: string): void {
  process.stderr.write(`${escapeCommands(text)}\n`);
}
