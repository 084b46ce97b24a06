// The command `review` makes a file, and names it in a variable. Every provider process of the run appends its journal to it.
import { constants, openSync, writeSync } from "node:fs";
import { ElementError } from "../client/errors";
import type { Journal } from "../lifecycle/journal";
import { errorCode } from "../util/files";

export const JOURNAL_VARIABLE = "PULUMI_ELEMENT_JOURNAL";

/** The review gives each run of Terraform's CLI an ID in this variable. */
export const RUN_VARIABLE = "PULUMI_ELEMENT_RUN";

/** Comes before the other entries of each provider process. */
export interface StartEntry {
  type: "start";
  engine: "pulumi" | "terraform";
  /** The ID of the process of Terraform's CLI. */
  cliPid?: number;
  /** The folder in which Pulumi runs, and the backend that a variable gives it. */
  folder?: string;
  backend?: string;
  /** Set if the run leaves resources out, so that Pulumi's plugin refuses to delete. */
  refusesDeletes?: boolean;
}

/** Returns a function that appends entries to a journal, each marked with its time and with the run of the engine. */
export function appenderTo(path: string, run: string | undefined): (...entries: object[]) => void {
  let file: number | undefined;
  return (...entries) => {
    const bytes = Buffer.from(
      entries.map((entry) => `${JSON.stringify({ run, at: Date.now(), ...entry })}\n`).join(""),
    );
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

/** There is no journal unless a review is watching. The first entry that is written is preceded by `start`. */
export function journalOfProcess(run: string | undefined, start: () => Omit<StartEntry, "type">): Journal | undefined {
  const path = process.env[JOURNAL_VARIABLE];
  if (!path) return undefined;
  const append = appenderTo(path, run);
  let hasStarted = false;
  return (entry) => {
    append(...(hasStarted ? [entry] : [{ type: "start", ...start() }, entry]));
    hasStarted = true;
  };
}
