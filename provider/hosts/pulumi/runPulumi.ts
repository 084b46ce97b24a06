import { execFile, type ExecFileException } from "node:child_process";
import { promisify } from "node:util";

/** An engine may save the state while the CLI reads it. With a backend in a folder, a read at that very moment fails. */
const ATTEMPTS = 5;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** Runs a command of the Pulumi CLI that only reads, and resolves to its output. A `timeout` of 0 ms means none. */
export async function runPulumi(args: string[], timeout = 0): Promise<string> {
  const options = { env: { ...process.env, PULUMI_SKIP_UPDATE_CHECK: "true" }, timeout, maxBuffer: MAX_OUTPUT_BYTES };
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
