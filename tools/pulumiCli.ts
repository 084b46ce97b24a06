import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { PulumiCommand } from "@pulumi/pulumi/automation";
import { CACHE, ROOT } from "./paths";

/** The version that engine/go.mod pins. */
const VERSION = "3.277.0";
const HOME = join(CACHE, `pulumi-${VERSION}`);
const BIN = join(HOME, "bin");

const executable = (name: string): string => join(BIN, process.platform === "win32" ? `${name}.exe` : name);

const BINARY = executable("pulumi");
const YAML_HOST = executable("pulumi-language-yaml");

// Even `pulumi version` writes a log into the Pulumi home, and asks the network for a newer version.
process.env.PULUMI_HOME = join(CACHE, "home");
process.env.PULUMI_SKIP_UPDATE_CHECK = "true";

const runs = (command: string): boolean => spawnSync(command, ["version"], { stdio: "ignore" }).status === 0;

/** Builds a Go package of a module under tools/engine. A build that is interrupted leaves no file at `target`. */
function goBuild(module: string, goPackage: string, target: string, linkerFlags = ""): void {
  mkdirSync(BIN, { recursive: true });
  const unfinished = `${target}.${process.pid}`;
  // Without debugging data, and with less garbage collection, the compiler is quicker.
  const flags = ["-buildvcs=false", "-gcflags=all=-dwarf=false", `-ldflags=-s -w ${linkerFlags}`];
  const env = { GOGC: "400", ...process.env };
  const args = ["build", ...flags, "-o", unfinished, goPackage];
  execFileSync("go", args, { cwd: join(ROOT, "tools", "engine", module), env, stdio: ["ignore", 2, 2] });
  renameSync(unfinished, target);
}

function buildFromSource(): void {
  console.error(`No Pulumi CLI was found. Building ${VERSION} from its Go module into ${HOME}.`);
  console.error("This happens once, and takes 5 to 9 minutes on two cores.");
  const launcher = `pulumi-resource-pulumi-nodejs${process.platform === "win32" ? ".cmd" : ""}`;
  mkdirSync(BIN, { recursive: true });
  copyFileSync(require.resolve(`@pulumi/pulumi/${launcher}`), join(BIN, launcher));
  chmodSync(join(BIN, launcher), 0o755);
  const version = `-X github.com/pulumi/pulumi/sdk/v3/go/common/version.Version=v${VERSION}`;
  goBuild(".", "github.com/pulumi/pulumi/pkg/v3/cmd/pulumi", BINARY, version);
}

async function locate(): Promise<PulumiCommand> {
  if (runs("pulumi")) return PulumiCommand.get();
  if (!existsSync(BINARY) && runs("go")) {
    try {
      buildFromSource();
    } catch {
      console.error("The build failed; Go's own message is above.");
    }
  }
  if (existsSync(BINARY)) return PulumiCommand.get({ root: HOME });
  console.error(`Downloading the Pulumi CLI into ${HOME}.`);
  return PulumiCommand.install({ root: HOME });
}

let located: Promise<PulumiCommand> | undefined;

/** The Pulumi CLI: the one on PATH, else a cached one, else one built with Go, else a downloaded one. */
export const pulumiCli = (): Promise<PulumiCommand> => (located ??= locate());

/** The Pulumi CLI, able to run YAML programs. A released CLI comes with their language host; ours gets it built. */
export async function pulumiCliWithYaml(): Promise<PulumiCommand> {
  const cli = await pulumiCli();
  if (cli.command === BINARY && !existsSync(YAML_HOST)) {
    console.error("Building the YAML language host. This happens once, and takes 2 to 3 minutes on two cores.");
    goBuild("yaml", "github.com/pulumi/pulumi-yaml/cmd/pulumi-language-yaml", YAML_HOST);
  }
  return cli;
}

/** The tool that generates the plugin's Python SDK, as `pulumi package add` does where Python's language host is. */
export function pythonSdkGenerator(): string {
  const generator = executable("generate-python-sdk");
  if (!existsSync(generator)) goBuild(".", "./pythonsdk", generator);
  return generator;
}
