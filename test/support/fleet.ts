import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { MARK, simulator } from "./fixtures";
import { folderWith } from "./folder";
import { CLI, cli, exec } from "./processes";

export const LOGIN = { ELEMENTSW_USERNAME: "admin", ELEMENTSW_PASSWORD: `${MARK}-admin` };

export const clustersFileOf = (sims, settings = {}) =>
  JSON.stringify(
    Object.fromEntries(
      Object.entries(sims).map(([name, { endpoint, fingerprint }]) => [
        name,
        { endpoint, fingerprint, ...settings[name] },
      ]),
    ),
    undefined,
    2,
  );

/** A simulator for each name, and a way to run a command on all of them that also searches its output for passwords. */
export async function fleet(options) {
  const sims = {};
  for (const [name, each] of Object.entries(options)) sims[name] = await simulator(each);
  async function run(args, clusters = sims) {
    const file = join(folderWith({ "clusters.json": clustersFileOf(clusters) }), "clusters.json");
    const result = await cli([...args, "--clusters", file, "--retry-seconds", "0"], LOGIN);
    expect(result.stdout + result.stderr).not.toContain(MARK);
    return result;
  }
  const json = async (args = [], clusters = sims) =>
    JSON.parse((await run(["report", "--format", "json", ...args], clusters)).stdout);
  return { ...sims, sims, run, json };
}

export const forwardLog = (sim) =>
  sim.callAs({ user: "admin" }, "SetRemoteLoggingHosts", { remoteHosts: [{ host: "logs", port: 514 }] });

/** The path of a file that holds this value as JSON. */
export const saved = (value) => join(folderWith({ "earlier.json": JSON.stringify(value) }), "earlier.json");

/** Runs shell commands as a user would type them. `npx` runs this checkout's command line. */
export function typeCommands(commands, cwd, env) {
  const bin = folderWith({ npx: `#!/bin/sh\n[ "$1" = --no ] && shift\nshift\nexec node "${CLI}" "$@"\n` });
  chmodSync(join(bin, "npx"), 0o755);
  return exec("sh", ["-ec", commands], {
    cwd,
    env: { ...env, PATH: bin + delimiter + (env.PATH ?? process.env.PATH) },
  });
}

/** A name with each kind of command that the runner of a CI job acts on. */
export const COMMANDS = "::error::a ##[error]b ::add-mask::c ##vso[task.complete]";

/** The lines that hold such a command, or would if they were wrapped at a space. */
export const commandsIn = (output) => output.split("\n").filter((line) => /##(vso)?\[|(^|\s)::[a-z]/.test(line));

/** Names that mean something to a terminal, a spreadsheet, a browser, YAML or the runner of a CI job. */
export const HOSTILE_NAMES = [
  "=1+1",
  "@SUM(A1)",
  "-2+3",
  "a;=cmd|x",
  "007",
  'o"brien, jr',
  "<img src=x onerror=alert(1)>",
  "</script><script>alert(1)</script>",
  "line\nbreak\u2028\u0085",
  "\u001b[2Jclear",
  "admin\u200b",
  "\u202egnp.exe",
  "管理者",
  "Größe",
  "${pulumi.stack}",
  "$$",
  "null",
  "true",
  "pulumi",
  "# no: comment",
  COMMANDS,
  "x".repeat(300),
];
