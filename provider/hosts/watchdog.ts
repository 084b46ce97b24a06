import { isRunning } from "./processInfo";

const POLL_MS = 500;

/**
 * Ends this process when its parent ends, because an engine that is killed cannot stop its providers. If `node` is a shim, the
 * shim is the parent and outlives the engine, so a host that knows the engine's process ID passes that too.
 */
export function exitWithEngine(enginePid?: number): void {
  const parent = process.ppid;
  setInterval(() => {
    if (process.ppid !== parent || (enginePid !== undefined && !isRunning(enginePid))) process.exit(0);
  }, POLL_MS);
}
