// Installs the dependencies if they are missing or out of date, and builds. It is JavaScript, checked by `tsc`,
// because it runs before there is a compiler.
import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const modules = join(root, "node_modules");
const stamp = join(modules, ".setup-stamp");

/** @type {(files: string[]) => string} */
const digest = (files) =>
  files
    .reduce((hash, file) => hash.update(file).update(fs.readFileSync(join(root, file))), createHash("sha256"))
    .digest("hex");

/** @type {(file: string, value: string) => boolean} */
const holds = (file, value) => fs.existsSync(file) && fs.readFileSync(file, "utf8") === value;

// As `prepare`, this runs at the end of an install, which may be pnpm's or have no lockfile.
const lock = fs.existsSync(join(root, "package-lock.json")) ? digest(["package-lock.json"]) : "";
const compiler = join(modules, "typescript", "bin", "tsc");
if (process.argv.includes("--installed") ? !fs.existsSync(compiler) : !holds(stamp, lock)) {
  console.error("Installing dependencies…");
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run", {
    cwd: root,
    stdio: ["ignore", 2, 2],
  });
}
// Several commands may run at once, and one that finds the stamp half written would install again.
if (!holds(stamp, lock)) fs.writeFileSync(stamp, lock);

// The stub, the examples and the tests load the package by its name, as users do.
const self = join(modules, "pulumi-netapp-element");
if (!fs.existsSync(self)) {
  fs.rmSync(self, { force: true });
  fs.symlinkSync(root, self, "junction");
}

const sources = ["sdk", "provider", "simulator", "cli", "tools"].flatMap((folder) =>
  fs
    .readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(folder, file)),
);
const built = join(root, "dist", ".sources");
const state = lock + digest(["package.json", "tsconfig.json", ...sources.sort()]);
if (!holds(built, state)) {
  console.error("Building…");
  fs.rmSync(join(root, "dist"), { recursive: true, force: true });
  execFileSync(process.execPath, [compiler], { cwd: root, stdio: ["ignore", 2, 2] });
  execFileSync(process.execPath, [join(root, "dist", "tools", "bundle.js")], { cwd: root, stdio: ["ignore", 2, 2] });
  fs.chmodSync(join(root, "dist", "cli", "main.js"), 0o755);
  fs.writeFileSync(built, state);
}
