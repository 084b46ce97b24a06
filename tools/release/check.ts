// `node dist/tools/release/check.js FOLDER` unpacks this platform's archives of a release, and starts each executable.
import { spawn } from "node:child_process";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { extract } from "tar";
import { PLUGIN, type Product, TERRAFORM } from "./products";

/** A virus scanner may read all of a new executable before it lets that start. */
const TIMEOUT_MS = 60_000;

/** The first line of each executable, which it prints once it listens. */
const HANDSHAKES: [Product, RegExp][] = [
  [PLUGIN, /^\d+\n/],
  [TERRAFORM, /^1\|6\|tcp\|127\.0\.0\.1:\d+\|grpc\|\n/],
];

function unpack(archive: string, folder: string): void {
  if (!archive.endsWith(".zip")) {
    extract({ file: archive, cwd: folder, strict: true, sync: true });
    return;
  }
  for (const [name, content] of Object.entries(unzipSync(readFileSync(archive)))) {
    writeFileSync(join(folder, name), content);
    // This library does not read a file's mode.
    chmodSync(join(folder, name), 0o755);
  }
}

/** Starts an executable as an engine does, and ends it after its first line. Resolves to what it has printed. */
function start(executable: string): Promise<string> {
  // The input stays open, because the plugin on Windows ends when that closes. The Terraform provider ignores SIGTERM.
  const child = spawn(executable, {
    env: { ...process.env, TF_PLUGIN_MAGIC_COOKIE: "check" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const stop = (): boolean => child.kill("SIGKILL");
  setTimeout(stop, TIMEOUT_MS).unref();
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text: string) => {
    output += text;
    if (output.includes("\n")) stop();
  });
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code) => {
      if (child.killed || code === 0) resolve(output);
      else reject(new Error(`It ended with ${code ?? child.signalCode}.`));
    });
  });
}

async function check(release: string, { archive, executable }: Product, handshake: RegExp): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "element-check-"));
  try {
    unpack(join(release, archive), folder);
    const output = await start(join(folder, executable));
    if (!handshake.test(output)) throw new Error(`It printed ${JSON.stringify(output)}, which is no handshake.`);
    console.log(`The executable in ${archive} starts.`);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    console.error(`The executable in ${archive} does not start. ${reason}`);
    process.exitCode = 1;
  } finally {
    // Windows keeps the file of a process locked for a moment after its end.
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

async function main(release: string | undefined): Promise<void> {
  if (release) {
    for (const [product, handshake] of HANDSHAKES) await check(release, product, handshake);
  } else {
    console.error("Name the folder that has the release's files: node dist/tools/release/check.js FOLDER");
    process.exitCode = 1;
  }
}

void main(process.argv[2]);
