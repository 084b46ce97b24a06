// Runs the engine's commands of one job, each under review. Jobs do not queue for each other, because GitHub would then cancel one
// that waits. Instead each waits for the state's lock, and applies nothing but the newest commit.
import { setTimeout } from "node:timers/promises";
import { ElementError } from "../../provider/client/errors";
import { MINUTE_MS } from "../../provider/util/time";
import { printToStderr } from "../io/standardOutput";
import { runChild } from "../review/child";
import { type Review, reviewOf } from "../review/review";
import { watch, type Watched } from "../review/watch";

const LOCKED = /stack is currently locked|\[409\] Conflict|Error acquiring the state lock/;
const LONGEST_WAIT_MS = 10 * MINUTE_MS;
const PAUSE_MS = 5000;

async function git(...args: string[]): Promise<string> {
  const { code, stdout } = await runChild(["git", ...args], { env: { ...process.env, GIT_TERMINAL_PROMPT: "0" } });
  if (code === 0) return stdout.split(/\s/)[0] ?? "";
  throw new ElementError(
    `Cannot tell whether this is the newest commit, because \`git ${args.join(" ")}\` has failed. Let the job read its repository, and name the branch with --branch.`,
  );
}

export class Runner {
  private readonly cancellation = new AbortController();

  constructor(private readonly branch: string) {
    // The running command hears of a signal too. This keeps the job from starting its next one.
    for (const signal of ["SIGINT", "SIGTERM"])
      process.on(signal, () => {
        this.cancellation.abort();
      });
  }

  /** Resolves to nothing if `mayRun` says no. It is asked again after each wait for the lock. */
  async run(command: string[], mayRun = (): Promise<boolean> => Promise.resolve(true)): Promise<Watched[]> {
    const { signal } = this.cancellation;
    const deadline = performance.now() + LONGEST_WAIT_MS;
    while (await mayRun()) {
      if (signal.aborted) throw new ElementError("The job was cancelled.");
      const watched = await watch(command);
      const isLocked = watched.exitCode !== 0 && (await reviewOf(watched)).problems.some((text) => LOCKED.test(text));
      if (!isLocked || performance.now() > deadline) return [watched];
      printToStderr("Another run has the state's lock, so this job waits.");
      await setTimeout(PAUSE_MS, undefined, { signal }).catch(() => undefined);
    }
    return [];
  }

  async runEach(commands: string[][]): Promise<Watched[]> {
    const all: Watched[] = [];
    for (const command of commands) all.push(...(await this.run(command)));
    return all;
  }

  /** Resolves to nothing if the branch has a newer commit. To apply this one could then undo that one. */
  apply(command: string[]): Promise<Watched[]> {
    const isNewest = async (): Promise<boolean> =>
      (await git("rev-parse", "HEAD")) ===
      (await git("ls-remote", "--exit-code", "origin", `refs/heads/${this.branch}`));
    return this.run(command, isNewest);
  }
}

/** One review of several commands. There is none if no command has run. */
export async function reviewOfAll(all: Watched[], onlyNew = false): Promise<Review | undefined> {
  const [first] = all;
  if (!first) return undefined;
  const exitCode = all.find((each) => each.exitCode !== 0)?.exitCode ?? 0;
  const [journal, events] = [all.flatMap((each) => each.journal), all.flatMap((each) => each.events)];
  return reviewOf({ ...first, exitCode, journal, events }, onlyNew);
}
