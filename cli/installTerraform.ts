import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { ElementError } from "../provider/client/errors";
import { hclString } from "../provider/hosts/terraform/hclText";
import { SOURCE } from "../provider/hosts/terraform/names";
import { errorCode, FileError } from "../provider/util/files";
import { goPlatform } from "../provider/util/platform";
import { VERSION } from "../provider/util/version";
import { Subcommand } from "./command";
import { UsageError } from "./errors";
import { installFolder } from "./installFolder";
import { print } from "./io/standardOutput";

const BUNDLE = join(__dirname, "..", "terraform");

// The CLI starts the first file whose name begins with the provider's, and a lock file holds a hash of the whole folder.
// So there is one launcher, and it holds no path.
const NAME = `terraform-provider-element_v${VERSION}`;

// `node` may be a shim that starts Node as a child, or changes its variables. So the launcher passes on what it has itself.
const LAUNCHER = `#!/bin/sh
command -v node >/dev/null && exec node "\${0%/*}/start.cjs" "$PPID" "\${TMPDIR:-\${TMP:-\${TEMP:-/tmp}}}"
echo "The provider element needs Node.js, and there is no node on the PATH."
exit 1
`;

/** The platforms that Terraform or OpenTofu is built for, and that have a shell. `providers lock` needs a folder for each. */
const UNIX_PLATFORMS = Object.entries({
  darwin: ["amd64", "arm64"],
  freebsd: ["386", "amd64", "arm"],
  linux: ["386", "amd64", "arm", "arm64", "s390x"],
  openbsd: ["386", "amd64"],
  solaris: ["amd64"],
}).flatMap(([os, architectures]) => architectures.map((arch) => `${os}_${arch}`));

/** Installs the provider into a filesystem mirror, and returns the folder of its version. */
function installTerraformInto(mirror: string): string {
  const target = resolve(mirror, SOURCE, VERSION);
  const { os, arch } = goPlatform();
  try {
    for (const platform of new Set([`${os}_${arch}`, ...UNIX_PLATFORMS]))
      installFolder(BUNDLE, { [NAME]: LAUNCHER }, join(target, platform));
    return target;
  } catch (error) {
    throw new FileError(
      `Cannot install the provider into ${mirror} (${errorCode(error)}). Check that you may write there, or pass --dir.`,
    );
  }
}

/** The CLI starts a provider by a path with forward slashes, and Windows cannot start a script that way. */
function needsExecutable(): ElementError {
  const zip = `terraform-provider-element_${VERSION}_windows_${goPlatform().arch}.zip`;
  return new ElementError(
    `On Windows the provider must be an executable, and this command installs a script. Put the release's ${zip}, as it is, into %APPDATA%\\terraform.d\\plugins\\${SOURCE.replaceAll("/", "\\")}. To build that file, run \`npm run release -- --out release\` in a clone. Or run this command and the CLI under WSL.`,
  );
}

function defaultMirror(): string {
  const { XDG_CONFIG_HOME, XDG_DATA_HOME = "" } = process.env;
  const usual = join(homedir(), ".terraform.d");
  const usesXdg = [XDG_CONFIG_HOME, XDG_DATA_HOME].some(Boolean) || existsSync(join(homedir(), ".config", "opentofu"));
  if (existsSync(usual) || !usesXdg) return join(usual, "plugins");
  // Once ~/.terraform.d exists, OpenTofu looks for its logins there and no longer in the XDG folders. Both CLIs also search these.
  if (process.platform === "darwin")
    return join(homedir(), "Library", "Application Support", "io.terraform", "plugins");
  return join(isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : join(homedir(), ".local", "share"), "terraform", "plugins");
}

function run({ dir }: { dir?: string }): void {
  if (dir === "") throw new UsageError("--dir is empty. Name a folder, or leave the flag out.");
  if (process.platform === "win32") throw needsExecutable();
  const mirror = resolve(dir ?? defaultMirror());
  print(`Installed the provider ${SOURCE} ${VERSION} into ${installTerraformInto(mirror)}.`);
  if (dir === undefined) print("Next, run `terraform init` or `tofu init`.");
  else
    print(
      `Next, pass that folder to \`init\` as -plugin-dir, or name it in the CLI's configuration: filesystem_mirror { path = ${hclString(mirror)} }`,
    );
}

export const installTerraform = new Subcommand(
  "install-terraform",
  "Install the provider for Terraform and OpenTofu.",
  "From then on the provider needs only Node on the PATH.",
)
  .option(
    "--dir <folder>",
    "Install into this filesystem mirror. Default: a folder that both CLIs search, usually ~/.terraform.d/plugins.",
  )
  .action(run);
