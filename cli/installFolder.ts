import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Puts a bundle's files and its launchers into a folder beside the target and then renames it, so no engine finds half of them. */
export function installFolder(bundle: string, launchers: Record<string, string>, target: string): void {
  mkdirSync(dirname(target), { recursive: true });
  const staging = mkdtempSync(join(dirname(target), ".element-"));
  try {
    const unfinished = join(staging, "plugin");
    cpSync(bundle, unfinished, { recursive: true });
    for (const [name, script] of Object.entries(launchers))
      writeFileSync(join(unfinished, name), script, { mode: 0o755 });
    rmSync(target, { recursive: true, force: true });
    renameSync(unfinished, target);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
