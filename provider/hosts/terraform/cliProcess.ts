// The CLI that has started this process. All processes of the provider in one run have the same one.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { type CliCommand, parseCommand } from "./cliCommand";

const START_TIME_FIELD = 19;

export interface Cli {
  pid: number;
  /** Tells this run of the CLI from every other. Process IDs are used again, so it has the start time too. */
  id: string;
  command: CliCommand;
  temporaryFolder: string;
}

interface ProcessInfo {
  startTime: string;
  args: string[];
}

export function askProcFolder(pid: number): ProcessInfo {
  const read = (name: string): string => readFileSync(`/proc/${pid}/${name}`, "utf8");
  const fields = read("stat")
    .replace(/^.*\) /s, "")
    .split(" ");
  return { startTime: fields[START_TIME_FIELD] ?? "", args: read("cmdline").split("\0").slice(1, -1) };
}

/** For systems that have no /proc. An argument that holds a space comes back as several. */
export function askPs(pid: number): ProcessInfo {
  const column = (name: string): string =>
    execFileSync("ps", ["-ww", "-o", `${name}=`, "-p", String(pid)], { encoding: "utf8", stdio: "pipe" }).trim();
  return { startTime: column("lstart"), args: column("args").split(" ").slice(1) };
}

/** There is no result unless the launcher has named the CLI's process, and the system shows it. */
export function findCli(): Cli | undefined {
  const [pid, temporaryFolder] = [Number(process.argv[2]), process.argv[3]];
  if (!pid || temporaryFolder === undefined) return undefined;
  try {
    const { startTime, args } = process.platform === "linux" ? askProcFolder(pid) : askPs(pid);
    return { pid, id: `${pid} ${startTime}`, command: parseCommand(args, process.env), temporaryFolder };
  } catch {
    return undefined;
  }
}

/** Removes a folder once the CLI has ended, however it ends. No process of the provider knows that it is the last. */
export function removeAfterCli({ pid }: Cli, folder: string): void {
  const script = 'while kill -0 "$0"; do sleep 1; done; rm -rf -- "$1"';
  spawn("/bin/sh", ["-c", script, String(pid), folder], { detached: true, stdio: "ignore", cwd: "/" })
    // The next run removes a folder that has been left for a day.
    .on("error", () => undefined)
    .unref();
}
