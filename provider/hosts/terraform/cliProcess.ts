// The CLI that has started this process. All processes of the provider in one run have the same one.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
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

/** For Windows, which keeps a process's arguments as one text. */
export function askPowerShell(pid: number): ProcessInfo {
  const script = [
    `$cli = Get-CimInstance Win32_Process -Filter 'ProcessId = ${pid}' -ErrorAction Stop`,
    "$text = [string]$cli.CreationDate.ToFileTimeUtc() + ' ' + $cli.CommandLine",
    // In base64, the text does not depend on the console's code page.
    "[Console]::Out.Write([Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($text)))",
  ].join("; ");
  const flags = ["-NoProfile", "-NonInteractive", "-Command", script];
  const answer = execFileSync("powershell.exe", flags, { encoding: "utf8", stdio: "pipe", windowsHide: true });
  const text = Buffer.from(answer, "base64").toString();
  const words = text.match(/(?:\\"|"(?:\\"|[^"])*"|\S)+/g) ?? [];
  const [startTime, program, ...args] = words.map((word) => word.replace(/\\(")|"/g, "$1"));
  if (startTime === undefined || program === undefined) throw new Error(`Windows does not show the process ${pid}.`);
  return { startTime, args };
}

const ASK_BY_PLATFORM: Partial<Record<NodeJS.Platform, typeof askPs>> = { linux: askProcFolder, win32: askPowerShell };

/** The CLI starts a release's executable itself. A script may run under a shim, so its launcher passes these on. */
function startedBy(): { pid: number; temporaryFolder?: string } {
  // The first versions of Node 20 lack this method.
  const sea = (process as Partial<NodeJS.Process>).getBuiltinModule?.("node:sea");
  if (sea?.isSea()) return { pid: process.ppid, temporaryFolder: tmpdir() };
  return { pid: Number(process.argv[2]), temporaryFolder: process.argv[3] };
}

/** There is no result unless the CLI's process is known, and the system shows it. */
export function findCli(): Cli | undefined {
  const { pid, temporaryFolder } = startedBy();
  if (!pid || temporaryFolder === undefined) return undefined;
  try {
    const { startTime, args } = (ASK_BY_PLATFORM[process.platform] ?? askPs)(pid);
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
