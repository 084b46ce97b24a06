import { spawn } from "node:child_process";
import { once } from "node:events";
import { askProcFolder, askPs } from "../../provider/hosts/terraform/cliProcess";
import { afterTest } from "../support/cleanUp";

test.each([askProcFolder, askPs])("%p gives a process's arguments and start time", async (ask) => {
  const child = spawn("sleep", ["60", "1"]);
  afterTest(() => child.kill());
  await once(child, "spawn");
  expect(ask(child.pid)).toEqual({ args: ["60", "1"], startTime: expect.stringMatching(/\d/) });
});
