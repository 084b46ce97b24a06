import { readdirSync } from "node:fs";
import { simulator } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { CLI, envOf, exec } from "../support/processes";

test.each([
  ["report --format csv > file", /Cannot write to standard output \(EFBIG\)/],
  ["import >> file", /Cannot write to standard output \(EFBIG\)/],
  ["report --out new", /Cannot write new \(EFBIG\)/],
  ["report --out file/x", /Cannot write file\/x \(ENOTDIR\)/],
  [`import --out ${"x".repeat(300)}`, /Cannot write x+ \(ENAMETOOLONG\)/],
  ...["report", "doctor --json", "simulate", "--help"].map((line) => [`${line} > /dev/full`, /output \(ENOSPC\)/]),
])("%s fails in one line, and leaves no file behind, when there is no room", async (line, message) => {
  const sim = await simulator();
  for (let n = 0; n < 300; n++) sim.addAdmin({ username: `user${n}` });
  const cwd = folderWith({ file: "" });
  const { code, stderr } = await exec("sh", ["-c", `ulimit -f 8; node "${CLI}" ${line}`], { cwd, env: envOf(sim) });
  expect([code, stderr.split("\n"), readdirSync(cwd)]).toEqual([1, [expect.stringMatching(message), ""], ["file"]]);
});
