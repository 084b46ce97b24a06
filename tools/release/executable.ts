// Makes one executable from a bundle and the Node that runs this script. Node calls that a single executable application.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Node looks for its script only if postject has switched this marker on. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

const ANOTHER_NODE = "Run the script with a Node from nodejs.org.";

const run = (cwd: string, file: string, ...args: string[]): void => {
  execFileSync(file, args, { cwd, stdio: "pipe" });
};

/** A Node that a system's package manager has built may need that system's libraries, which a user's machine lacks. */
export function requireSelfContainedNode(): void {
  const settings = Object.entries(process.config.variables) as [string, unknown][];
  const shared = settings.filter(([name, value]) => name.startsWith("node_shared") && String(value) === "true");
  if (shared.length > 0) throw new Error(`${process.execPath} needs shared libraries of this system. ${ANOTHER_NODE}`);
}

/** Node's licence, from where its archives for Unix and for Windows have it, or its Debian packages. */
export function nodeLicence(): Buffer {
  const places = ["../LICENSE", "LICENSE", "../share/doc/nodejs/LICENSE"];
  const licence = places
    .map((place) => join(dirname(process.execPath), place))
    .filter((path) => existsSync(path))
    .map((path) => readFileSync(path))
    .find((text) => text.includes("Node.js is licensed for use as follows"));
  if (!licence) throw new Error(`Node's LICENSE is not beside ${process.execPath}. ${ANOTHER_NODE}`);
  return licence;
}

/** Returns the executable's bytes. One Node gives the same bytes for one bundle, wherever and whenever it runs. */
export function buildExecutable(bundle: string, scratch: string): Buffer {
  const folder = mkdtempSync(join(scratch, "executable-"));
  const executable = join(folder, "executable");
  // The script's path goes into the executable, so it is relative. V8's code cache would differ from build to build.
  copyFileSync(bundle, join(folder, "main.cjs"));
  const config = { main: "main.cjs", output: "main.blob", disableExperimentalSEAWarning: true };
  writeFileSync(join(folder, "config.json"), JSON.stringify(config));
  run(folder, process.execPath, "--experimental-sea-config", "config.json");

  copyFileSync(process.execPath, executable);
  chmodSync(executable, 0o755);
  const isMac = process.platform === "darwin";
  if (isMac) run(folder, "codesign", "--remove-signature", executable);
  const flags = ["--sentinel-fuse", FUSE, "--macho-segment-name", "NODE_SEA"];
  const postject = require.resolve("postject/dist/cli.js");
  run(folder, process.execPath, postject, executable, "NODE_SEA_BLOB", "main.blob", ...flags);
  // macOS on Apple's processors runs nothing that has no signature. This one names no signer.
  if (isMac) run(folder, "codesign", "--sign", "-", executable);
  return readFileSync(executable);
}
