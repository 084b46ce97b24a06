// Runs a command, and gathers what its providers and its engine say.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { JOURNAL_VARIABLE } from "../../provider/hosts/journalFile";
import type { JournalEntry } from "../../provider/lifecycle/journal";
import { errorCode, FileError } from "../../provider/util/files";
import { tryParseJson } from "../../provider/util/json";
import { runChild } from "./child";
import type { EngineEvents } from "./engineEvents";

export interface Run {
  exitCode: number;
  journal: JournalEntry[];
  engine: EngineEvents;
}

const DAMAGED: JournalEntry = {
  type: "problem",
  text: "A part of what the provider reported is lost. Set TMPDIR to a folder that has room, and run the review again.",
};

function makeFolder(): string {
  try {
    return mkdtempSync(resolve(tmpdir(), "element-review-"));
  } catch (error) {
    throw new FileError(
      `Cannot use the temporary folder ${tmpdir()} (${errorCode(error)}). Set TMPDIR to a folder that you may write to.`,
    );
  }
}

function readJournal(path: string): JournalEntry[] {
  try {
    const lines = readFileSync(path, "utf8").split("\n").filter(Boolean);
    return lines.map((line) => (tryParseJson(line) as JournalEntry | undefined) ?? DAMAGED);
  } catch {
    return [DAMAGED];
  }
}

async function runWithJournal(command: string[], env: NodeJS.ProcessEnv): Promise<Omit<Run, "engine">> {
  const folder = makeFolder();
  try {
    const path = join(folder, "journal");
    writeFileSync(path, "");
    const exitCode = await runChild(command, { ...process.env, ...env, [JOURNAL_VARIABLE]: path });
    return { exitCode, journal: readJournal(path) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function watch(command: string[]): Promise<Run> {
  // The gRPC library is slow to load, and --help loads every command.
  const { listenToEngine } = await import("./engineEvents.js");
  const { env, finish } = await listenToEngine();
  // Once the command has ended, a signal ends this process. So the folder is gone before the wait for the last events.
  const run = await runWithJournal(command, env).catch(async (error: unknown) => {
    await finish();
    throw error;
  });
  return { ...run, engine: await finish() };
}
