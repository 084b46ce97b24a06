// What the system shows of another process.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const PARENT_FIELD = 1;
const START_TIME_FIELD = 19;

export interface ProcessInfo {
  parentPid: number;
  startTime: string;
  /** A path or a name by which the same program can be started. */
  program: string;
  args: string[];
  /** Set if an argument that holds a space has come back as several. */
  isSplitAtSpaces?: boolean;
}

export function askProcFolder(pid: number): ProcessInfo {
  const read = (name: string): string => readFileSync(`/proc/${pid}/${name}`, "utf8");
  const fields = read("stat")
    .replace(/^.*\) /s, "")
    .split(" ");
  return {
    parentPid: Number(fields[PARENT_FIELD]),
    startTime: fields[START_TIME_FIELD] ?? "",
    program: `/proc/${pid}/exe`,
    args: read("cmdline").split("\0").slice(1, -1),
  };
}

/** For systems that have no /proc. */
export function askPs(pid: number): ProcessInfo {
  const column = (name: string): string =>
    execFileSync("ps", ["-ww", "-o", `${name}=`, "-p", String(pid)], { encoding: "utf8", stdio: "pipe" }).trim();
  const [name, line] = [column("comm"), column("args")];
  // On macOS the name is the path that the line starts with, which may hold spaces. Elsewhere it has no folder.
  const program = line.startsWith(`${name} `) ? name : (line.split(" ")[0] ?? name);
  const args = line.slice(program.length).split(" ").slice(1);
  return { parentPid: Number(column("ppid")), startTime: column("lstart"), program, args, isSplitAtSpaces: true };
}

/** For Windows, which keeps a process's arguments as one text. */
export function askPowerShell(pid: number): ProcessInfo {
  const script = [
    `$cli = Get-CimInstance Win32_Process -Filter 'ProcessId = ${pid}' -ErrorAction Stop`,
    "$text = [string]$cli.ParentProcessId + ' ' + $cli.CreationDate.ToFileTimeUtc() + ' ' + $cli.CommandLine",
    // In base64, the text does not depend on the console's code page.
    "[Console]::Out.Write([Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($text)))",
  ].join("; ");
  const flags = ["-NoProfile", "-NonInteractive", "-Command", script];
  const answer = execFileSync("powershell.exe", flags, { encoding: "utf8", stdio: "pipe", windowsHide: true });
  const text = Buffer.from(answer, "base64").toString();
  const words = text.match(/(?:\\"|"(?:\\"|[^"])*"|\S)+/g) ?? [];
  const [parent, startTime, program, ...args] = words.map((word) => word.replace(/\\(")|"/g, "$1"));
  if (startTime === undefined || program === undefined) throw new Error(`Windows does not show the process ${pid}.`);
  return { parentPid: Number(parent), startTime, program, args };
}

const ASK_BY_PLATFORM: Partial<Record<NodeJS.Platform, typeof askPs>> = { linux: askProcFolder, win32: askPowerShell };

/** It throws if the system does not show the process. */
export const processInfo = (pid: number): ProcessInfo => (ASK_BY_PLATFORM[process.platform] ?? askPs)(pid);

/** Linux counts hundredths of a second since it started, and Windows tenths of a microsecond. */
function inMilliseconds(startTime: string): number {
  if (process.platform === "linux") return Number(startTime) * 10;
  return process.platform === "win32" ? Number(startTime) / 10_000 : Date.parse(startTime);
}

/** When a process has started, in milliseconds since 1970. */
export function startOf({ startTime }: ProcessInfo): number {
  const lead = inMilliseconds(processInfo(process.pid).startTime) - inMilliseconds(startTime);
  return Date.now() - process.uptime() * 1000 - (lead || 0);
}

/** Whether this user has a process with this ID. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
