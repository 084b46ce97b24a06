import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { afterTest } from "./cleanUp";

export const ROOT = join(__dirname, "..", "..");
export const CLI = join(ROOT, "dist", "cli", "main.js");

/** Runs a program to its end, and resolves whatever its exit code. */
export function exec(file, args, { env, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      file,
      args,
      { env: { ...process.env, ...env }, maxBuffer: 1e8, ...options },
      (error, stdout, stderr) => resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
    child.stdin.end();
  });
}

export const cli = (args, env) => exec(process.execPath, [CLI, ...args], { env });

/** Starts the `simulate` command, and resolves to its process and the variables that it prints. */
export async function simulateCommand(...flags) {
  const child = spawn(process.execPath, [CLI, "simulate", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  afterTest(() => child.kill());
  const [lines] = await once(child.stdout, "data");
  const variables = [...String(lines).matchAll(/^export (\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]);
  return { child, env: Object.fromEntries(variables) };
}

export const envOf = ({ endpoint, username, password, fingerprint }) => ({
  ELEMENTSW_SERVER: endpoint,
  ELEMENTSW_USERNAME: username,
  ELEMENTSW_PASSWORD: password,
  ELEMENTSW_FINGERPRINT: fingerprint,
});
