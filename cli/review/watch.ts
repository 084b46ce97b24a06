// Runs a command, and gathers what its providers and its engine say.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { JOURNAL_VARIABLE, RUN_VARIABLE } from "../../provider/hosts/journalFile";
import type { Place } from "../../provider/hosts/pulumi/runPulumi";
import type { ExportStack } from "../../provider/hosts/pulumi/stackState";
import { errorCode, FileError } from "../../provider/util/files";
import { engineOf, runCommand, writeShims } from "./engines";
import { type Entry, readJournal } from "./journal";
import { listenToEngine } from "./listener";
import type { EngineEvent } from "./pulumi/events";

const STANDARD_ERROR = 2;

export interface Watched {
  exitCode: number;
  journal: Entry[];
  /** The events of each of Pulumi's runs. */
  events: (EngineEvent | undefined)[][];
  /** Where Pulumi's CLI can be asked for a stack's state, as far as the command tells. */
  pulumiPlace: Place;
  exportStack?: ExportStack;
}

function makeFolder(): string {
  try {
    return mkdtempSync(resolve(tmpdir(), "element-review-"));
  } catch (error) {
    throw new FileError(
      `Cannot use the temporary folder ${tmpdir()} (${errorCode(error)}). Set TMPDIR to a folder that you may write to.`,
    );
  }
}

const pathWith = (folder: string): NodeJS.ProcessEnv => ({ PATH: [folder, process.env.PATH].join(delimiter) });

async function runWithJournal(
  command: string[],
  variables: NodeJS.ProcessEnv = {},
): Promise<Pick<Watched, "exitCode" | "journal">> {
  const folder = makeFolder();
  try {
    const path = join(folder, "journal");
    writeFileSync(path, "");
    const isEngine = engineOf(command[0]) !== undefined;
    const needsShims = !isEngine && process.platform !== "win32";
    const shims = needsShims ? pathWith(writeShims(folder)) : {};
    const env = { ...process.env, ...variables, ...shims, [JOURNAL_VARIABLE]: path, [RUN_VARIABLE]: undefined };
    const exitCode = await runCommand(command, { env, output: STANDARD_ERROR, hasForeignText: isEngine });
    return { exitCode, journal: readJournal(path) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function pulumiPlaceOf([program = "", ...args]: string[]): Place {
  if (engineOf(program) !== "pulumi") return {};
  const flag = args.findIndex((arg) => /^(-C|--cwd)(=|$)/.test(arg));
  const cwd = flag < 0 ? undefined : (/=(.*)/s.exec(args[flag] ?? "")?.[1] ?? args[flag + 1]);
  return { cwd, env: dirname(program) === "." ? {} : pathWith(resolve(dirname(program))) };
}

export async function watch(command: string[]): Promise<Watched> {
  const listener = engineOf(command[0]) === "terraform" ? undefined : await listenToEngine();
  // Once the command has ended, a signal ends this process. So the folder is gone before the wait for the last events.
  const ended = await runWithJournal(command, listener?.env).catch(async (error: unknown) => {
    await listener?.finish();
    throw error;
  });
  return { ...ended, events: (await listener?.finish()) ?? [], pulumiPlace: pulumiPlaceOf(command) };
}
