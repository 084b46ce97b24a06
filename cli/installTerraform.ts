import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { hclString } from "../provider/hosts/terraform/hclText";
import { SOURCE } from "../provider/hosts/terraform/names";
import { errorCode, FileError } from "../provider/util/files";
import { VERSION } from "../provider/util/version";
import { Subcommand } from "./command";
import { UsageError } from "./errors";
import { installFolder } from "./installFolder";
import { print } from "./io/standardOutput";

const BUNDLE = join(__dirname, "..", "terraform");

// The CLI starts the first file whose name begins with the provider's, and a lock file holds a hash of the whole folder.
// So each system gets only its own launcher, and no launcher holds a path.
const NAME = `terraform-provider-element_v${VERSION}`;

// `node` may be a shim that starts Node as a child, or changes its variables. So the launcher passes on what it has itself.
const SHELL_LAUNCHER = `#!/bin/sh
command -v node >/dev/null && exec node "\${0%/*}/start.cjs" "$PPID" "\${TMPDIR:-\${TMP:-\${TEMP:-/tmp}}}"
echo "The provider element needs Node.js, and there is no node on the PATH."
exit 1
`;
const WINDOWS_LAUNCHER = '@echo off\r\nnode "%~dp0start.cjs" %*\r\n';

/** Go's names for what Node calls otherwise. */
const GO_NAMES: Partial<Record<string, string>> = { win32: "windows", sunos: "solaris", x64: "amd64", ia32: "386" };

/** Installs the provider into a filesystem mirror, and returns the provider's folder. */
function installTerraformInto(mirror: string): string {
  const platform = [process.platform, process.arch].map((name) => GO_NAMES[name] ?? name).join("_");
  const target = resolve(mirror, SOURCE, VERSION, platform);
  try {
    const launchers = process.platform === "win32" ? { [`${NAME}.cmd`]: WINDOWS_LAUNCHER } : { [NAME]: SHELL_LAUNCHER };
    installFolder(BUNDLE, launchers, target);
    return target;
  } catch (error) {
    throw new FileError(
      `Cannot install the provider into ${mirror} (${errorCode(error)}). Check that you may write there, or pass --dir.`,
    );
  }
}

function defaultMirror(): string {
  const { APPDATA } = process.env;
  return process.platform === "win32" && APPDATA
    ? join(APPDATA, "terraform.d", "plugins")
    : join(homedir(), ".terraform.d", "plugins");
}

function run({ dir }: { dir?: string }): void {
  if (dir === "") throw new UsageError("--dir is empty. Name a folder, or leave the flag out.");
  const target = installTerraformInto(dir ?? defaultMirror());
  print(`Installed the provider ${SOURCE} ${VERSION} into ${target}.`);
  if (dir === undefined) print("Next, run `terraform init` or `tofu init`.");
  else
    print(
      `Next, pass that folder to \`init\` as -plugin-dir, or name it in the CLI's configuration: filesystem_mirror { path = ${hclString(resolve(dir))} }`,
    );
}

export const installTerraform = new Subcommand(
  "install-terraform",
  "Install the provider for Terraform and OpenTofu.",
  "From then on the provider needs only Node on the PATH.",
)
  .option("--dir <folder>", "Install into this filesystem mirror. Default: ~/.terraform.d/plugins.")
  .action(run);
