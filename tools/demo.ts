// `npm start`: the quickstart's whole life, under the real engine, against the simulator.
import assert from "node:assert";
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Stack } from "@pulumi/pulumi/automation";
import { type Simulator, startSimulator } from "../simulator";
import { CLI, ROOT } from "./paths";
import { programFile } from "./programFile";
import { configFor, type ScratchStack, scratchStack } from "./scratchStack";
import { inTerminal } from "./servedProgram";

const print = (text: string): void => void process.stdout.write(text);

const step = (title: string): void => {
  console.log(`\n━━ ${title}\n`);
};

const CHECK = "pulumi preview --refresh --expect-no-changes";

/** Resolves to the review alone, without the check's own output. */
function review(stack: Stack): Promise<string> {
  const args = [CLI, "review", "--", ...CHECK.split(" ")];
  return inTerminal(
    stack,
    ({ cwd, env }) =>
      new Promise((resolve, reject) => {
        execFile(process.execPath, args, { cwd, env: { ...process.env, ...env } }, (error, stdout) => {
          if (error?.code === 7) resolve(stdout);
          else reject(new Error(`The review should have found drift.\n${stdout}`));
        });
      }),
  );
}

async function show({ stack }: ScratchStack, simulator: Simulator): Promise<void> {
  const password = randomUUID();
  await stack.setAllConfig({ ...configFor(simulator), joePassword: { value: password, secret: true } });
  const output = {
    onOutput: print,
    // With --diff, the engine sends its warnings to standard error.
    onError: print,
    color: process.stdout.isTTY ? "always" : "never",
  } as const;
  const driftCheck = { ...output, refresh: true, expectNoChanges: true, diff: true };

  step("pulumi preview");
  await stack.preview(output);
  console.log(`Requests to the cluster so far: ${simulator.requests.length}`);

  step("pulumi up");
  await stack.up(output);

  step('The user "backup" makes joeadmin an administrator, resets its password and turns the banner off');
  const joe = simulator.admin("joeadmin");
  assert(joe, "up did not create joeadmin");
  const intruder = { user: "backup", ip: "192.0.2.7" };
  simulator.callAs(intruder, "ModifyClusterAdmin", {
    clusterAdminID: joe.clusterAdminID,
    access: [...joe.access, "administrator"],
    password: randomUUID(),
  });
  simulator.callAs(intruder, "SetLoginBanner", { enabled: false });

  step("pulumi preview --refresh --expect-no-changes --diff");
  await assert.rejects(stack.preview(driftCheck), /no changes were expected/);
  console.log("The drift check failed, as it should.");

  step(`pulumi-netapp-element review -- ${CHECK}`);
  print(await review(stack));

  step("pulumi up --refresh");
  await stack.up({ ...output, refresh: true });
  assert.deepStrictEqual([joe.access.includes("administrator"), joe.password], [false, password]);

  step("pulumi preview --refresh --expect-no-changes --diff");
  await stack.preview(driftCheck);

  step("pulumi destroy");
  await stack.destroy(output);
  const remaining = simulator.admins().map(({ username }) => username);
  console.log(`Admins left on the cluster: ${remaining.join(", ")}`);
}

async function main(): Promise<void> {
  const scratch = await scratchStack("quickstart", programFile(join(ROOT, "examples", "quickstart", "index.ts")));
  process.once("exit", scratch.remove).once("SIGINT", () => process.exit(130));
  const simulator = await startSimulator();
  try {
    console.log(`A simulated Element cluster is running at ${simulator.endpoint}.`);
    await show(scratch, simulator);
  } finally {
    await simulator.stop();
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message.split("\n err?:")[0] : error);
  process.exitCode = 1;
});
