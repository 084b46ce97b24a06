// Runs the command that is being reviewed, or an engine's command within it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { constants } from "node:os";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { isatty } from "node:tty";
import { ElementError } from "../../provider/client/errors";
import { errorCode } from "../../provider/util/files";
import { escapeCommands, quote } from "../../provider/util/quote";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Enough of the end of a command's standard error to hold the reasons for its failure. */
const KEPT_ERROR_BYTES = 256 * 1024;

/** How long the last output may take to arrive. A process that the command has left behind can keep a pipe open for ever. */
const DRAIN_MS = 1000;

/** A terminal sends Ctrl-C to `npx` too, which passes it on. The same signal within this time is that echo. */
const ECHO_MS = 200;

export interface ChildOptions {
  env: NodeJS.ProcessEnv;
  /** The file descriptor that takes the command's standard output. Without one, the command shows nothing and can ask nothing. */
  output?: number;
  /** Set if the output has names as a cluster gives them. Away from a terminal, a runner must then find no command in it. */
  hasForeignText?: boolean;
}

export interface Ended {
  pid?: number;
  /** It is 128 and the signal's number if a signal has ended the command. */
  code: number;
  /** Only of a command that shows nothing. */
  stdout: string;
  stderr: string;
  wasSignalled: boolean;
}

function hasTerminal(): boolean {
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}

function showEscaped(input: Readable | null): void {
  if (input) createInterface({ input }).on("line", (line) => process.stderr.write(`${escapeCommands(line)}\n`));
}

/**
 * An engine takes a second Ctrl-C as an order to stop without saving its state, so the command must hear of each signal once.
 * In a pipeline it gets a process group of its own, and its signals from here. That would cut it off from a terminal, on which
 * it may have to ask something. So there it stays in this group, and the terminal itself signals it.
 */
export async function runChild([file = "", ...args]: string[], options: ChildOptions): Promise<Ended> {
  const { env, output, hasForeignText } = options;
  // On Windows the console signals all of its processes, and a signal from here would kill the command outright.
  const isWindows = process.platform === "win32";
  const hasGroup = !isWindows && !hasTerminal();
  const lastSent = new Map<string, number>();
  const passOn = (signal: NodeJS.Signals): void => {
    const isEcho = performance.now() - (lastSent.get(signal) ?? -Infinity) < ECHO_MS;
    const hasHeard = isWindows || (!hasGroup && signal !== "SIGTERM");
    if (!isEcho) lastSent.set(signal, performance.now());
    if (hasHeard || isEcho || child.pid === undefined) return;
    try {
      process.kill(hasGroup ? -child.pid : child.pid, signal);
    } catch {
      // The command has just ended.
    }
  };
  for (const signal of SIGNALS) process.on(signal, passOn);
  const isEscaped = hasForeignText === true && output !== undefined && !isatty(output) && (hasGroup || isWindows);
  const stdio = [output === undefined ? "ignore" : "inherit", isEscaped ? "pipe" : (output ?? "pipe"), "pipe"] as const;
  const child = spawn(file, args, { env, stdio: [...stdio], detached: hasGroup });
  const stdout: Buffer[] = [];
  let stderr = Buffer.alloc(0);
  if (isEscaped) for (const pipe of [child.stdout, child.stderr]) showEscaped(pipe);
  else child.stdout?.on("data", (bytes: Buffer) => stdout.push(bytes));
  child.stderr?.on("data", (bytes: Buffer) => {
    if (output !== undefined && !isEscaped) process.stderr.write(bytes);
    stderr = Buffer.concat([stderr, bytes]).subarray(-KEPT_ERROR_BYTES);
  });
  const closed = new Promise((resolve) => child.once("close", resolve));
  try {
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    await Promise.race([closed, setTimeout(DRAIN_MS, undefined, { ref: false })]);
    for (const pipe of [child.stdout, child.stderr]) pipe?.destroy();
    return {
      pid: child.pid,
      code: code ?? 128 + constants.signals[signal],
      stdout: Buffer.concat(stdout).toString(),
      stderr: stderr.toString(),
      wasSignalled: lastSent.size > 0,
    };
  } catch (error) {
    throw new ElementError(
      `Cannot run ${quote(file)} (${errorCode(error)}). Check that it is on the PATH, and that each of its arguments is a word of its own.`,
    );
  } finally {
    for (const signal of SIGNALS) process.off(signal, passOn);
  }
}
