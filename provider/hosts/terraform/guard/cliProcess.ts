// Finds the CLI that has started this process. One CLI starts all of the provider's processes in a run.
import { spawn } from "node:child_process";
import { tmpdir } from "node:os";
import { isSea } from "node:sea";
import { processInfo } from "../../processInfo";
import { type CliCommand, parseCommand } from "./cliCommand";
import { rejoinArguments } from "./rejoinArguments";

export interface Cli {
  pid: number;
  /** Tells this run of the CLI from every other. Process IDs are used again, so it has the start time too. */
  id: string;
  command: CliCommand;
  temporaryFolder: string;
}

/** The CLI starts a release's executable itself. A script may run under a shim, so its launcher passes the CLI's ID and folder as arguments. */
function startedBy(): { pid: number; temporaryFolder?: string } {
  if (isSea()) return { pid: process.ppid, temporaryFolder: tmpdir() };
  return { pid: Number(process.argv[2]), temporaryFolder: process.argv[3] };
}

/** Returns `undefined` if the CLI's process ID is not known, or if the system does not show that process. */
export function findCli(): Cli | undefined {
  const { pid, temporaryFolder } = startedBy();
  if (!pid || temporaryFolder === undefined) return undefined;
  try {
    const { startTime, args, isSplitAtSpaces } = processInfo(pid);
    const command = parseCommand(isSplitAtSpaces ? rejoinArguments(args) : args, process.env);
    return { pid, id: `${pid} ${startTime}`, command, temporaryFolder };
  } catch {
    return undefined;
  }
}

/** Removes a folder once the CLI has ended, however it ends. A shell does it, because no provider process knows that it is the last. */
export function removeAfterCli({ pid }: Cli, folder: string): void {
  const script = 'while kill -0 "$0"; do sleep 1; done; rm -rf -- "$1"';
  spawn("/bin/sh", ["-c", script, String(pid), folder], { detached: true, stdio: "ignore", cwd: "/" })
    // The next run removes a folder that has been left for a day.
    .on("error", () => undefined)
    .unref();
}
