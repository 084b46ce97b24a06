// What the Terraform provider needs in order to run in a test's own process.
import childProcess from "node:child_process";
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { parseCommand } from "../../provider/hosts/terraform/guard/cliCommand";

/** What the provider would find out about the CLI that has started it. */
export const describeCli = (args, env) => ({
  pid: process.pid,
  id: randomUUID(),
  command: parseCommand(args, env),
  temporaryFolder: env.TMPDIR,
});

/** While `work` runs, a provider finds these variables, and takes this process for one that has just started. */
export async function asProviderProcess(env, work) {
  const variables = jest.replaceProperty(process, "env", { ...process.env, ...env });
  const uptime = jest.spyOn(process, "uptime").mockReturnValue(0);
  // The provider leaves a shell behind to remove its claims once the CLI has ended. Here the test removes the folder.
  const spawn = jest
    .spyOn(childProcess, "spawn")
    .mockImplementation(() => Object.assign(new EventEmitter(), { unref() {} }));
  try {
    return await work();
  } finally {
    variables.restore();
    uptime.mockRestore();
    spawn.mockRestore();
  }
}
