// Runs the command that is being reviewed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { constants } from "node:os";
import { ElementError } from "../../provider/client/errors";
import { errorCode } from "../../provider/util/files";
import { quote } from "../../provider/util/quote";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const STANDARD_ERROR = 2;

/** A terminal sends Ctrl-C to `npx` too, which passes it on. The same signal within this time is that echo. */
const ECHO_MS = 200;

function hasTerminal(): boolean {
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}

/**
 * Resolves to the command's exit code, which is 128 and the signal's number if a signal has ended it.
 *
 * An engine takes a second Ctrl-C as an order to stop without saving its state, so the command must hear of each signal once.
 * In a pipeline it gets a process group of its own, and its signals from here. That would cut it off from a terminal, on which
 * it may have to ask something. So there it stays in this group, and the terminal itself signals it.
 */
export async function runChild([file = "", ...args]: string[], env: NodeJS.ProcessEnv): Promise<number> {
  // On Windows the console signals all of its processes, and a signal from here would kill the command outright.
  const isWindows = process.platform === "win32";
  const hasGroup = !isWindows && !hasTerminal();
  const lastSent = new Map<string, number>();
  const passOn = (signal: NodeJS.Signals): void => {
    const isEcho = performance.now() - (lastSent.get(signal) ?? -Infinity) < ECHO_MS;
    const hasHeard = isWindows || (!hasGroup && signal !== "SIGTERM");
    if (hasHeard || isEcho || child.pid === undefined) return;
    lastSent.set(signal, performance.now());
    try {
      process.kill(hasGroup ? -child.pid : child.pid, signal);
    } catch {
      // The command has just ended.
    }
  };
  for (const signal of SIGNALS) process.on(signal, passOn);
  const child = spawn(file, args, { env, stdio: ["inherit", STANDARD_ERROR, STANDARD_ERROR], detached: hasGroup });
  try {
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } catch (error) {
    throw new ElementError(
      `Cannot run ${quote(file)} (${errorCode(error)}). Check that it is on the PATH, and that each of its arguments is a word of its own.`,
    );
  } finally {
    for (const signal of SIGNALS) process.off(signal, passOn);
  }
}
