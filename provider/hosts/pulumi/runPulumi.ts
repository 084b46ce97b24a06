import { execFile, type ExecFileException } from "node:child_process";
import { promisify } from "node:util";

/** An engine may save the state while the CLI reads it. With a backend in a folder, a read at that very moment fails. */
const ATTEMPTS = 5;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** Where the CLI is to run, and which variables it gets besides those of this process. */
export interface Place {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

/** Runs a command of the Pulumi CLI that only reads, and resolves to its output. A `timeout` of 0 ms means none. */
export async function runPulumi(args: string[], timeout = 0, place: Place = {}): Promise<string> {
  const env = { ...process.env, ...place.env, PULUMI_SKIP_UPDATE_CHECK: "true" };
  const options = { cwd: place.cwd, env, timeout, maxBuffer: MAX_OUTPUT_BYTES };
  for (let attempt = 1; ; attempt++) {
    try {
      return (await promisify(execFile)("pulumi", [...args, "--non-interactive"], options)).stdout;
    } catch (error) {
      // A CLI that is missing, or that has run out of time, has no exit code.
      const hasExited = typeof (error as ExecFileException).code === "number";
      if (!hasExited || attempt === ATTEMPTS) throw error;
    }
  }
}
