import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { hclString } from "../provider/hosts/terraform/hclText";
import { CLI, ROOT } from "./paths";

export type TerraformCli = "tofu" | "terraform";

let folder: string | undefined;

/** The path of a CLI at its pinned version. It is installed from conda-forge if it is missing. */
export function terraformCli(name: TerraformCli): string {
  const script = join(ROOT, "tools", "condaTools.sh");
  folder ??= execFileSync("sh", [script], { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
  return join(folder, name);
}

/** Installs the built provider into a filesystem mirror. */
export function installMirror(mirror: string): void {
  execFileSync(process.execPath, [CLI, "install-terraform", "--dir", mirror]);
}

/** Writes a CLI's configuration into `home`. With the variables that it returns, the CLI uses the mirror and asks no registry. */
export function variablesForMirror(mirror: string, home: string): Record<string, string> {
  const config = join(home, "cli.tfrc");
  writeFileSync(config, `provider_installation {\n  filesystem_mirror {\n    path = ${hclString(mirror)}\n  }\n}\n`);
  return { TF_CLI_CONFIG_FILE: config, CHECKPOINT_DISABLE: "1", TF_INPUT: "0", TF_IN_AUTOMATION: "1" };
}

/** Installs the built provider under a folder, and returns the variables with which a CLI finds it. */
export function offlineVariables(home: string): Record<string, string> {
  const mirror = join(home, "mirror");
  installMirror(mirror);
  return variablesForMirror(mirror, home);
}
