// The journal as the review reads it. Besides the providers' entries, it has one for each command of an engine that has ended.
import { readFileSync } from "node:fs";
import type { StartEntry } from "../../provider/hosts/journalFile";
import type { JournalEntry } from "../../provider/lifecycle/journal";
import { tryParseJson } from "../../provider/util/json";
import type { Account, EngineError } from "./step";
import type { Sensitive } from "./terraform/planJson";

export interface ExitEntry {
  type: "exit";
  code: number;
  /** An engine also has an exit code by which it says that it has worked, and has found changes. */
  hasFailed: boolean;
  errors: EngineError[];
  /** When one of Pulumi's commands has run, and whether it was to apply. Nothing else links it with its events. */
  command?: { startedAt: number; endedAt: number; isApply: boolean };
  /** Terraform's account of the run. Pulumi sends its own as events. */
  account?: Account;
  /** What is sensitive in Terraform's rows. It is absent if the CLI has not shown its plan. */
  sensitive?: Sensitive[];
}

/** `run` is equal for the entries of one run of an engine. */
export type Entry = (JournalEntry | StartEntry | ExitEntry) & { run?: string; at?: number };

const DAMAGED: Entry = {
  type: "problem",
  text: "A part of what the provider reported is lost. Set TMPDIR to a folder that has room, and run the review again.",
};

export function readJournal(path: string): Entry[] {
  try {
    const lines = readFileSync(path, "utf8").split("\n").filter(Boolean);
    return lines.map((line) => (tryParseJson(line) as Entry | undefined) ?? DAMAGED);
  } catch {
    return [DAMAGED];
  }
}

export const ofType = <Type extends Entry["type"]>(entries: Entry[], type: Type): Extract<Entry, { type: Type }>[] =>
  entries.filter((entry): entry is Extract<Entry, { type: Type }> => entry.type === type);
