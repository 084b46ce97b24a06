// What the system shows of another process.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const START_TIME_FIELD = 19;

export interface ProcessInfo {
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

/** It throws if the system does not show the process. */
export const processInfo = (pid: number): ProcessInfo => (ASK_BY_PLATFORM[process.platform] ?? askPs)(pid);
