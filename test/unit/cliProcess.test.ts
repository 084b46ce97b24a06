import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { askProcFolder, askPs } from "../../provider/hosts/processInfo";
import { afterTest } from "../support/cleanUp";
import { folderWith } from "../support/folder";
import { exec, ROOT } from "../support/processes";

test.each([askProcFolder, askPs])("%p gives a process's program, arguments, parent and start time", async (ask) => {
  const child = spawn("cat", ["-u", "-"]);
  afterTest(() => child.kill());
  // The system shows the arguments only once the program is running, which is after the event "spawn".
  child.stdin.write("ready");
  await once(child.stdout, "data");
  const info = ask(child.pid);
  expect(info).toMatchObject({ args: ["-u", "-"], parentPid: process.pid, startTime: expect.stringMatching(/\d/) });
  expect((await exec(info.program, ["/dev/null"])).code).toBe(0);
});

/** What the provider makes of this answer on Windows. A script stands in for PowerShell. */
async function cliOnWindows(answer) {
  const PATH = folderWith({ "powershell.exe": `#!/bin/sh\nprintf %s ${Buffer.from(answer).toString("base64")}\n` });
  chmodSync(join(PATH, "powershell.exe"), 0o755);
  const script = `Object.defineProperty(process, "platform", { value: "win32" });
    console.log(JSON.stringify(require("./dist/provider/hosts/terraform/guard/cliProcess").findCli() ?? null));`;
  const { stdout } = await exec(process.execPath, ["-e", script, "provider", "42", "temp"], {
    cwd: ROOT,
    env: { PATH },
  });
  return JSON.parse(stdout);
}

test("a Windows command line is split at the spaces outside its quotes", async () => {
  const line = String.raw`7 1337 "C:\Program Files\tofu.exe" apply -target=a.b[\"c\"] "plans\für heute"`;
  expect(await cliOnWindows(line)).toMatchObject({
    id: "42 1337",
    command: { name: "apply", isTargeted: true, savedPlan: String.raw`plans\für heute` },
  });
});

test.each(["", "7 1337 "])("the answer %j from PowerShell leaves the CLI unknown", async (answer) => {
  expect(await cliOnWindows(answer)).toBeNull();
});
