// `npm run release -- --out FOLDER` writes the npm tarball and, for this platform, the archives that need no Node.
// It publishes nothing. sign.sh signs the files of all platforms together.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { VERSION } from "../../provider/util/version";
import { ROOT } from "../paths";
import { tarGz, zip } from "./archives";
import { buildExecutable, nodeLicence, requireSelfContainedNode } from "./executable";
import { PLUGIN, TERRAFORM } from "./products";

/** The contents of files, by their names. */
type Files = Record<string, Uint8Array | string>;

/** Makes a folder with what an archive holds: the executable of a bundle under dist/, and the licences. */
function stage(host: string, bundle: string, name: string, scratch: string): string {
  const built = (file: string): string => join(ROOT, "dist", host, file);
  const folder = join(scratch, host);
  const add = (file: string, content: Buffer, mode = 0o644): void => {
    writeFileSync(join(folder, file), content);
    // The mode goes into the archive, so it must not depend on the user's umask.
    chmodSync(join(folder, file), mode);
  };
  mkdirSync(folder);
  for (const file of ["LICENSE", "THIRD-PARTY-LICENSES"]) add(file, readFileSync(built(file)));
  add("NODE-LICENSE", nodeLicence());
  add(name, buildExecutable(built(bundle), scratch), 0o755);
  return folder;
}

/** Adds a file that lists the others as `sha256sum` does. */
function withChecksums(name: string, files: Files): Files {
  const lines = Object.entries(files).map(
    ([file, content]) => `${createHash("sha256").update(content).digest("hex")}  ${file}\n`,
  );
  return { ...files, [name]: lines.join("") };
}

function terraformFiles(scratch: string): Files {
  const prefix = `terraform-provider-element_${VERSION}`;
  const folder = stage("terraform", "provider.cjs", TERRAFORM.executable, scratch);
  const manifest = { version: 1, metadata: { protocol_versions: ["6.0"] } };
  return withChecksums(`${prefix}_SHA256SUMS`, {
    [TERRAFORM.archive]: zip(folder),
    [`${prefix}_manifest.json`]: `${JSON.stringify(manifest, undefined, 2)}\n`,
  });
}

function pulumiFiles(scratch: string): Files {
  const tarball = `pulumi-netapp-element-${VERSION}.tgz`;
  execSync("npm pack", { cwd: ROOT, env: { ...process.env, npm_config_pack_destination: scratch }, stdio: "pipe" });
  const folder = stage("plugin", "plugin.cjs", PLUGIN.executable, scratch);
  return withChecksums(`pulumi-netapp-element_${VERSION}_checksums.txt`, {
    [tarball]: readFileSync(join(scratch, tarball)),
    [PLUGIN.archive]: tarGz(folder),
  });
}

function main(): void {
  const { out } = parseArgs({ options: { out: { type: "string" } } }).values;
  if (!out) throw new Error("Name the folder for the release's files: npm run release -- --out FOLDER");
  requireSelfContainedNode();
  // npm runs a script in the project's root, and says in this variable where the command was typed.
  const folder = resolve(process.env.INIT_CWD ?? "", out);
  mkdirSync(folder, { recursive: true });
  const scratch = mkdtempSync(join(tmpdir(), "element-release-"));
  try {
    for (const [name, content] of Object.entries({ ...pulumiFiles(scratch), ...terraformFiles(scratch) })) {
      writeFileSync(join(folder, name), content);
      console.log(`Wrote ${join(folder, name)}.`);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

try {
  main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
