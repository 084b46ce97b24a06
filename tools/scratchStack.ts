import { randomUUID } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type ConfigMap, LocalWorkspace, Stack } from "@pulumi/pulumi/automation";
import { installPluginInto } from "../cli/installPlugin";
import "../sdk/freshConnections";
import type { Simulator } from "../simulator";
import { ROOT } from "./paths";
import { pulumiCli } from "./pulumiCli";
import { passphraseSecrets, stackConfigFile, type StackSecrets } from "./stackConfig";

export interface ScratchStack {
  stack: Stack;
  /** Holds the project, the state and the Pulumi home. */
  folder: string;
  /** Replaces the stack's whole config. */
  writeConfig: (config: ConfigMap) => void;
  remove: () => void;
}

export type Login = Pick<Simulator, "endpoint" | "username" | "password" | "fingerprint">;

/** The stack config that reaches a simulator. */
export const configFor = ({ endpoint, username, password, fingerprint }: Login): ConfigMap => ({
  "element:endpoint": { value: endpoint },
  "element:username": { value: username },
  "element:password": { value: password, secret: true },
  "element:fingerprint": { value: fingerprint },
});

/** The environment of a Pulumi CLI that keeps its home and its state in `folder`, and sees no settings of the user's. */
export function isolatedEnv(folder: string): Record<string, string> {
  mkdirSync(join(folder, "state"), { recursive: true });
  const inherited = Object.keys(process.env).filter((name) => /^(ELEMENTSW|SOLIDFIRE)_/.test(name));
  return {
    ...Object.fromEntries(inherited.map((name) => [name, ""])),
    no_proxy: "*",
    PULUMI_HOME: join(folder, "home"),
    PULUMI_BACKEND_URL: pathToFileURL(join(folder, "state")).href,
    PULUMI_CONFIG_PASSPHRASE: randomUUID(),
    PULUMI_SKIP_UPDATE_CHECK: "true",
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
  };
}

/** Writes the stack `dev` into a local backend as `pulumi stack init` does, without starting the CLI. */
function writeEmptyState(backend: string, projectName: string): void {
  const stacks = join(backend, ".pulumi", "stacks", projectName);
  mkdirSync(stacks, { recursive: true });
  writeFileSync(join(backend, ".pulumi", "meta.yaml"), "version: 1\n");
  const checkpoint = { stack: `organization/${projectName}/dev` };
  writeFileSync(join(stacks, "dev.json"), JSON.stringify({ version: 3, checkpoint }));
}

/** Makes a stack in a temporary folder, with the plugin installed. It owes nothing to the user's Pulumi home or login. */
export async function scratchStack(
  projectName: string,
  program: () => unknown,
  secrets: StackSecrets = passphraseSecrets(randomUUID()),
): Promise<ScratchStack> {
  const pulumiCommand = await pulumiCli();
  const folder = mkdtempSync(join(tmpdir(), "pulumi-netapp-element-"));
  const remove = (): void => {
    rmSync(folder, { recursive: true, force: true });
  };
  const writeConfig = (config: ConfigMap): void => {
    writeFileSync(join(folder, "Pulumi.dev.yaml"), stackConfigFile(config, secrets));
  };
  try {
    // The provider's process resolves both @pulumi/pulumi and this package from the project's folder.
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
    installPluginInto(join(folder, "home"));
    writeConfig({});
    writeEmptyState(join(folder, "state"), projectName);
    const workspace = await LocalWorkspace.create({
      program: async () => (await program()) as Record<string, unknown> | undefined,
      pulumiCommand,
      workDir: folder,
      // The default settings would start the provider in this process's working folder instead.
      projectSettings: { name: projectName, runtime: "nodejs" },
      pulumiHome: join(folder, "home"),
      envVars: { ...isolatedEnv(folder), ...secrets.env },
    });
    // Every command names its stack, so the CLI need not be started to select it.
    workspace.selectStack = () => Promise.resolve();
    const stack = await Stack.select("dev", workspace);
    // After each operation the Automation API runs the CLI three more times, for outputs and history. Nothing here
    // uses them, and they take longer than the operation does.
    Object.assign(stack, { outputs: () => Promise.resolve({}), info: () => Promise.resolve(undefined) });
    return { stack, folder, writeConfig, remove };
  } catch (error) {
    remove();
    throw error;
  }
}
