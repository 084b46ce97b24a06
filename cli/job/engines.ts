// The commands that each job runs, for each engine.
import { existsSync } from "node:fs";
import { ElementError } from "../../provider/client/errors";
import { installPlugin } from "../installPlugin";
import { installTerraform } from "../installTerraform";
import { runChild } from "../review/child";

const STANDARD_ERROR = 2;

export interface MonitorCommands {
  /** Reads the event logs, and saves nothing. */
  look: string[][];
  /** Saves the access monitors alone. Any other drift must stay out of state, because the next apply would repair it. */
  save: string[][];
}

export interface Engine {
  /** Installs the provider, and whatever else the engine needs before its first command. */
  prepare(): Promise<void>;
  monitors(): Promise<MonitorCommands>;
  preview: string[];
  /** It has no refresh, so it applies what was reviewed and leaves every change by hand alone. */
  up: string[];
  drift: string[];
  repair: string[];
}

function pulumi(): Engine {
  const command = (words: string): string[] => ["pulumi", ...words.split(" "), "--non-interactive"];
  const refresh = "refresh --target **:AccessMonitor::**";
  return {
    async prepare() {
      await installPlugin.parseAsync([], { from: "user" });
    },
    monitors: () =>
      Promise.resolve({
        look: [command(`${refresh} --preview-only`)],
        save: [command(`${refresh} --skip-preview --yes`)],
      }),
    preview: command("preview --diff"),
    up: command("up --continue-on-error --yes"),
    drift: command("preview --refresh --run-program --expect-no-changes --diff"),
    repair: command("up --refresh --run-program --continue-on-error --skip-preview --yes"),
  };
}

function terraform(cli: string): Engine {
  const command = (words: string, ...more: string[]): string[] => [cli, ...words.split(" "), "-input=false", ...more];

  async function prepare(): Promise<void> {
    await installTerraform.parseAsync([], { from: "user" });
    const { code } = await runChild(command("init"), { env: process.env, output: STANDARD_ERROR });
    if (code !== 0) throw new ElementError(`\`${cli} init\` has failed. Its output is in the job's log.`);
  }

  async function monitors(): Promise<MonitorCommands> {
    const { code, stdout } = await runChild([cli, "state", "list"], { env: process.env });
    if (code !== 0)
      throw new ElementError(`\`${cli} state list\` has failed. Apply once, and check the backend's credentials.`);
    const addresses = stdout.split(/\r?\n/).filter((address) => /(^|\.)element_access_monitor\./.test(address));
    const targets = addresses.map((address) => `-target=${address}`);
    return {
      look: targets.length === 0 ? [] : [command("plan -refresh-only -lock=false", ...targets)],
      // Each monitor has a run of its own, so that a cluster which is down holds up no other.
      save: targets.map((target) => command("apply -refresh-only -auto-approve", target)),
    };
  }

  return {
    prepare,
    monitors,
    preview: command("plan -refresh=false -lock=false"),
    up: command("apply -refresh=false -auto-approve"),
    drift: command("plan -detailed-exitcode -lock=false"),
    repair: command("apply -auto-approve"),
  };
}

export const ENGINE_NAMES = ["pulumi", "terraform", "tofu"];

export function engineNamed(name = ["Pulumi.yaml", "Pulumi.yml"].some(existsSync) ? "pulumi" : "terraform"): Engine {
  return name === "pulumi" ? pulumi() : terraform(name);
}
