import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { afterTest } from "./cleanUp";

export const ROOT = join(__dirname, "..", "..");
export const CLI = join(ROOT, "dist", "cli", "main.js");

/** Variables that make short-lived processes cheaper. Those need no root certificates, and gain nothing from collecting garbage. */
export const QUICK_START = {
  NODE_OPTIONS: `--use-openssl-ca --require "${require.resolve("./quickStart")}"`,
  SSL_CERT_FILE: "/dev/null",
  NODE_EXTRA_CA_CERTS: "",
  GOGC: "800",
};

/** Runs a program to its end, and resolves whatever its exit code. */
export function exec(file, args, { env, input, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      file,
      args,
      { env: { ...process.env, ...env }, maxBuffer: 1e8, ...options },
      (error, stdout, stderr) => resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

export const cli = (args, env, input) =>
  exec(process.execPath, [CLI, ...args], { env: { ...QUICK_START, ...env }, input });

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

/** Runs the command line on a terminal of this width, and types each answer once its prompt has appeared. */
export async function cliOnTerminal(args, env, answers = {}, columns = 80) {
  const command = [process.execPath, CLI, ...args].map((word) => `'${word}'`).join(" ");
  const child = spawn("script", ["--quiet", "--return", "--command", `stty cols ${columns}; ${command}`, "/dev/null"], {
    env: { ...process.env, TERM: "xterm", ...env },
  });
  const waiting = Object.entries(answers);
  let output = "";
  child.stdout.on("data", (data) => {
    output += data;
    if (waiting.length > 0 && output.includes(waiting[0][0])) child.stdin.write(`${waiting.shift()[1]}\r`);
  });
  const [code] = await once(child, "close");
  return { code, output };
}
