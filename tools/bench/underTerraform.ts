import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { SOURCE } from "../../provider/hosts/terraform/names";
import { type Simulator, startSimulator } from "../../simulator";
import { offlineVariables, type TerraformCli, terraformCli } from "../terraformCli";
import { admins, type Operation } from "./workload";

/** Pulumi's `up`, preview and `destroy` do not refresh either. */
const COMMANDS: Record<Operation, string> = {
  up: "apply -auto-approve -refresh=false",
  preview: "plan -detailed-exitcode -refresh=false",
  "drift check": "plan -detailed-exitcode",
  destroy: "destroy -auto-approve -refresh=false",
};

// Node's own maxRSS would not do, because Linux starts it at the size of the CLI that has forked the process.
const RECORD_MEMORY = String.raw`
  const fs = require("node:fs");
  process.on("exit", () => {
    const [, kilobytes] = /VmHWM:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"));
    fs.appendFileSync(__dirname + "/memory", kilobytes + " ");
  });`;

export interface Workspace {
  folder: string;
  /** The variables with which the CLI finds the provider. */
  env: Record<string, string>;
  run: (operation: Operation, moreVariables?: Record<string, string>) => Promise<unknown>;
  remove: () => void;
}

/** A configuration of `size` admins, for the cluster that has these settings. */
export async function scratchWorkspace(
  cli: TerraformCli,
  size: number,
  { endpoint, username, password, fingerprint }: Pick<Simulator, "endpoint" | "username" | "password" | "fingerprint">,
): Promise<Workspace> {
  const folder = mkdtempSync(join(tmpdir(), "element-bench-"));
  const resources = admins(size).map((admin) => [
    admin.username,
    { username: admin.username, password_wo: admin.password, access: admin.access, accept_eula: admin.acceptEula },
  ]);
  const configuration = {
    terraform: { required_providers: { element: { source: SOURCE } } },
    provider: { element: { endpoint, username, password, fingerprint } },
    resource: { element_cluster_admin: Object.fromEntries(resources) as object },
  };
  writeFileSync(join(folder, "main.tf.json"), JSON.stringify(configuration));
  const env = { ...offlineVariables(folder), NODE_EXTRA_CA_CERTS: "" };
  const type = (command: string, more = {}): Promise<unknown> =>
    promisify(execFile)(terraformCli(cli), command.split(" "), {
      cwd: folder,
      env: { ...process.env, ...env, ...more },
      maxBuffer: Infinity,
    });
  await type("init");
  return {
    folder,
    env,
    run: (operation, more) => type(COMMANDS[operation], more),
    remove: () => {
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** The peak megabytes of any process of the provider, when OpenTofu creates, checks and destroys a cluster of `size` admins. */
export async function terraformMemory(size: number): Promise<number> {
  const simulator = await startSimulator();
  const { folder, run, remove } = await scratchWorkspace("tofu", size - 1, simulator);
  try {
    writeFileSync(join(folder, "memory.js"), RECORD_MEMORY);
    for (const operation of ["up", "drift check", "destroy"] as const) {
      console.error(`${size} admins under OpenTofu: ${operation}`);
      await run(operation, { NODE_OPTIONS: `--require ${JSON.stringify(join(folder, "memory.js"))}` });
    }
    return Math.max(...readFileSync(join(folder, "memory"), "utf8").split(" ").map(Number)) / 1024;
  } finally {
    remove();
    await simulator.stop();
  }
}
