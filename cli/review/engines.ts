// Runs a command. If that is an engine's CLI, the journal also gets the engine's own word on how it went.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { appenderTo, JOURNAL_VARIABLE, RUN_VARIABLE } from "../../provider/hosts/journalFile";
import { shellQuote } from "../../provider/util/quote";
import { type ChildOptions, runChild } from "./child";
import { pulumiErrorsIn } from "./errors";
import type { ExitEntry } from "./journal";
import type { Run } from "./run";
import { runTerraform } from "./terraform/runCli";

/** The exit code of Pulumi's CLI under --expect-no-changes. */
export const PULUMI_FOUND_CHANGES = 7;

const PULUMI_APPLIES = ["up", "update", "destroy", "down", "dn"];

const TERRAFORM = { engine: "terraform", commands: ["plan", "apply", "destroy"] } as const;

/** Each CLI, with those of its commands that a review is about. */
const CLIS = new Map<string, { engine: Run["engine"]; commands: readonly string[] }>([
  ["pulumi", { engine: "pulumi", commands: ["preview", "pre", "refresh", ...PULUMI_APPLIES] }],
  ["terraform", TERRAFORM],
  ["tofu", TERRAFORM],
]);

export const engineOf = (program = ""): Run["engine"] | undefined =>
  CLIS.get(basename(program).replace(/\.exe$/i, ""))?.engine;

function isPulumiApply(command: string[]): boolean {
  const name = command.find((word) => CLIS.get("pulumi")?.commands.includes(word)) ?? "";
  return PULUMI_APPLIES.includes(name) && !command.includes("--preview-only");
}

/** `options.env` names the journal. Resolves to the command's exit code. */
export async function runCommand(command: string[], options: ChildOptions): Promise<number> {
  const engine = engineOf(command[0]);
  if (engine === "terraform") return runTerraform(command, options);
  const startedAt = Date.now();
  const { code, stderr } = await runChild(command, options);
  if (engine === "pulumi") {
    const hasFailed = code !== 0 && code !== PULUMI_FOUND_CHANGES;
    const entry: ExitEntry = {
      type: "exit",
      code,
      hasFailed,
      errors: hasFailed ? pulumiErrorsIn(stderr) : [],
      command: { startedAt, endedAt: Date.now(), isApply: isPulumiApply(command) },
    };
    appenderTo(options.env[JOURNAL_VARIABLE] ?? "", undefined)(entry);
  }
  return code;
}

/**
 * A script may hide an engine's exit code, and Terraform lists its steps only when it is asked. So a script finds a shim in
 * the place of each CLI that is installed, which has `runCommand` run that CLI. Returns the folder to put first on the PATH.
 */
export function writeShims(parent: string): string {
  const folder = join(parent, "bin");
  mkdirSync(folder);
  const lookUp = 'for name; do command -v "$name" || echo; done';
  const paths = execFileSync("/bin/sh", ["-c", lookUp, "sh", ...CLIS.keys()], { encoding: "utf8" }).split("\n");
  const review = [process.execPath, process.argv[1] ?? "", "review", "--inner", "--"].map(shellQuote).join(" ");
  for (const [index, [name, { commands }]] of [...CLIS].entries()) {
    if (!paths[index]) continue;
    const cli = shellQuote(resolve(paths[index]));
    const script = `#!/bin/sh
[ -n "\${${RUN_VARIABLE}-}" ] || [ -z "\${${JOURNAL_VARIABLE}-}" ] || for word; do
  case $word in ${commands.join("|")}) exec ${review} ${cli} "$@" ;; esac
done
exec ${cli} "$@"
`;
    writeFileSync(join(folder, name), script, { mode: 0o700 });
  }
  return folder;
}
