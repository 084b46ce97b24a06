// The command `review` makes a file, and names it in a variable. Every provider process of the run appends its journal to it.
import { constants, openSync, writeSync } from "node:fs";
import { ElementError } from "../client/errors";
import type { Journal, StartEntry } from "../lifecycle/journal";
import { errorCode } from "../util/files";

export const JOURNAL_VARIABLE = "PULUMI_ELEMENT_JOURNAL";

/** There is no journal unless a review is watching. The first entry that is written is preceded by `start`. */
export function journalOfProcess(start: Omit<StartEntry, "type">): Journal | undefined {
  const path = process.env[JOURNAL_VARIABLE];
  if (!path) return undefined;
  let file: number | undefined;
  return (entry) => {
    const entries = file === undefined ? [{ type: "start", ...start }, entry] : [entry];
    const bytes = Buffer.from(entries.map((each) => `${JSON.stringify(each)}\n`).join(""));
    try {
      // The file is never made here, so a variable that has outlived its review fails the run.
      file ??= openSync(path, constants.O_WRONLY | constants.O_APPEND);
      // One write keeps an entry apart from those of other processes.
      if (writeSync(file, bytes) < bytes.length) throw Object.assign(new Error(), { code: "ENOSPC" });
    } catch (error) {
      throw new ElementError(
        `Cannot pass the plan on to the review (${errorCode(error)}). Set TMPDIR to a folder that has room. If no review is running, unset ${JOURNAL_VARIABLE}.`,
      );
    }
  };
}
