import { banner, secret, settingsOf } from "../../support/fixtures";
import { realStack } from "../../support/stack";

const CHECK = { refresh: true, expectNoChanges: true };

test("after a renewal, the error blames saved config, and --run-program gets past it", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { notice: banner("x") });
  sim.replaceCertificate();
  await stack.configure({ fingerprint: sim.fingerprint });
  expect(await stack.fails("preview", stack.program, CHECK)).toMatch(/the cause is saved config.* Add --run-program/);
  await stack.succeeds("preview", stack.program, { ...CHECK, runProgram: true });
});

test("after a renewal, the error blames a saved connection, and an up saves the new one", async () => {
  const { sim, stack } = await realStack();
  const program = () => ({ notice: banner("x", { connection: secret(settingsOf(sim)) }) });
  await stack.succeeds("up", program());
  sim.replaceCertificate();
  expect(await stack.fails("preview", program(), CHECK)).toMatch(
    /the cause is the saved connection.* run `pulumi up` without --refresh/,
  );
  await stack.succeeds("up");
  await stack.succeeds("preview", stack.program, CHECK);
});
