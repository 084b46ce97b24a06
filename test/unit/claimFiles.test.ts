import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { closeSync, existsSync, mkdtempSync, openSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ClaimFiles } from "../../provider/hosts/claimFiles";
import { afterTest } from "../support/cleanUp";
import { folderWith } from "../support/folder";
import { exec, ROOT } from "../support/processes";

function processes(count) {
  const [engine, warnings] = [randomUUID(), []];
  const all = Array.from(
    { length: count },
    (_, index) => new ClaimFiles(engine, (text) => warnings.push(text), { name: `${process.pid}-${index}` }),
  );
  afterTest(() => all.forEach((files) => files.close()));
  return [warnings, ...all];
}

test("a file that vanishes during a reading costs no other file's claims", () => {
  const [warnings, first, vanishing, last, reader] = processes(4);
  first.publish({ resource: "a" });
  last.publish({ resource: "b" });
  // The folder lists a link to nowhere, and opening it fails as for a file that has just been removed.
  symlinkSync("nowhere", join(vanishing.folder, vanishing.name));
  expect([reader.collect(), warnings]).toEqual([[{ resource: "a" }, { resource: "b" }], []]);
  rmSync(join(vanishing.folder, vanishing.name));
});

test("a refused write gives one warning, and tells the other processes that claims are missing", () => {
  const [warnings, files, other] = processes(2);
  files.publish({ resource: "a" });
  closeSync(files.file);
  files.file = openSync(join(files.folder, files.name), "r");
  files.publish({ resource: "b" });
  files.publish({ resource: "c" });
  expect(warnings).toEqual([expect.stringContaining("Cannot use the temporary folder")]);
  other.collect();
  expect(other.unavailableReason).toContain("another provider process could not write there");
});

test("the last process to end removes the folder, and any that a killed run left long ago", () => {
  const [, first, second] = processes(2);
  const abandoned = mkdtempSync(join(tmpdir(), "element-claims-"));
  writeFileSync(join(abandoned, String(spawnSync("true").pid)), "");
  utimesSync(abandoned, 0, 0);
  for (const files of [first, second]) files.publish({ resource: "a" });
  first.close();
  expect(existsSync(first.folder)).toBe(true);
  second.close();
  expect([first.folder, abandoned].filter(existsSync)).toEqual([]);
});

test("processes that come and go at the same moment never find the folder unusable", async () => {
  const script = `
    const { ClaimFiles } = require("./dist/provider/hosts/claimFiles");
    for (let round = 0; round < 300; round++) {
      const files = new ClaimFiles("${randomUUID()}", console.log);
      files.publish({});
      files.collect();
      files.close();
    }`;
  const runs = await Promise.all([1, 2, 3].map(() => exec(process.execPath, ["-e", script], { cwd: ROOT })));
  expect(runs).toEqual(Array(3).fill({ code: 0, stdout: "", stderr: "" }));
});

test("a temporary folder that is missing is made, unless it cannot be", () => {
  const unavailableReason = (parent) => {
    const files = new ClaimFiles("engine", () => undefined, { parent });
    files.publish({});
    files.close();
    return files.unavailableReason;
  };
  expect([join(folderWith(), "a", "b"), "/proc/none"].map(unavailableReason)).toEqual([
    undefined,
    expect.stringContaining("Set TMPDIR"),
  ]);
});
