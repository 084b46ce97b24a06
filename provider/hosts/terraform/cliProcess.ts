// All processes of the provider in one run are children of one CLI. On Windows each has a shell of its own in between.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";

const START_TIME_FIELD = 19;

/** Tells this run of the CLI from every other. Containers repeat process IDs, so it has the start time if Linux gives it. */
export function cliId(): string | undefined {
  if (process.platform === "win32") return undefined;
  try {
    const fields = readFileSync(`/proc/${process.ppid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return `${process.ppid} ${fields[START_TIME_FIELD] ?? ""}`;
  } catch {
    return String(process.ppid);
  }
}

/** Removes a folder once the CLI has ended, however it ends. No process of the provider knows that it is the last. */
export function removeAfterCli(folder: string): void {
  const script = 'while kill -0 "$0"; do sleep 1; done; rm -rf -- "$1"';
  spawn("/bin/sh", ["-c", script, String(process.ppid), folder], { detached: true, stdio: "ignore", cwd: "/" })
    // The next run removes a folder that has been left for a day.
    .on("error", () => undefined)
    .unref();
}
