import { rmSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { join, resolve } from "node:path";
import { errorCode, FileError } from "../provider/util/files";
import { VERSION } from "../provider/util/version";
import { Subcommand } from "./command";
import { installFolder } from "./installFolder";
import { print } from "./io/standardOutput";

/** The folder of the bundle, which holds the plugin and all that it depends on. */
const BUNDLE = join(__dirname, "..", "plugin");

/**
 * The engine starts exactly the version that a stack's state names. This plugin reads the state of every earlier one, so
 * it is installed under their numbers too.
 */
const EARLIER_RELEASES = ["0.2.0", "0.3.0", "0.4.0"];

// Pulumi looks for this name, and on Windows for this name with .exe or .cmd. The shell's `exec` makes the engine the
// plugin's parent, which is how the plugin notices that the engine has gone.
const LAUNCHERS = {
  "pulumi-resource-element": '#!/bin/sh\nexec node "${0%/*}/start.cjs" "$@"\n',
  "pulumi-resource-element.cmd": '@echo off\r\nnode "%~dp0start.cjs" %*\r\n',
};

function install(target: string): void {
  installFolder(BUNDLE, LAUNCHERS, target);
  // Pulumi leaves this marker after a failed download, and passes over a plugin that has it.
  rmSync(`${target}.partial`, { force: true });
}

/** Installs the plugin into a Pulumi home, and returns the plugin's folder. */
export function installPluginInto(pulumiHome: string): string {
  const plugins = resolve(pulumiHome, "plugins");
  const folderOf = (version: string): string => join(plugins, `resource-element-v${version}`);
  try {
    for (const version of [...EARLIER_RELEASES, VERSION]) install(folderOf(version));
    return folderOf(VERSION);
  } catch (error) {
    throw new FileError(
      `Cannot install the plugin into ${plugins} (${errorCode(error)}). Check that you may write there, or set PULUMI_HOME.`,
    );
  }
}

/** Pulumi takes the home folder from the user database, and from `HOME` only for a user who is not in it. */
function defaultPulumiHome(): string {
  try {
    return join(userInfo().homedir, ".pulumi");
  } catch {
    return join(homedir(), ".pulumi");
  }
}

function run(): void {
  const target = installPluginInto([process.env.PULUMI_HOME].find(Boolean) ?? defaultPulumiHome());
  print(`Installed the plugin element ${VERSION} into ${target}.`);
  print(`It also serves stacks whose state names an earlier version: ${EARLIER_RELEASES.join(", ")}.`);
}

export const installPlugin = new Subcommand(
  "install-plugin",
  "Install the Pulumi plugin, for programs in YAML, Python, Go and other languages.",
  "The plugin goes into PULUMI_HOME, or else into .pulumi in your account's home folder. From then on it needs only Node on the PATH.",
).action(run);
