// Under Pulumi, a delete is refused where the provider cannot see whether the program still declares the object.
import { admin, allowlist, usernames } from "../support/fixtures";
import { storyStack } from "../support/stack";

test("without a temporary folder, an admin that moves to another provider stays, and nothing is deleted", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ old: admin("joe"), ann: admin("ann") });
  stack.engine.setEnv({ TMPDIR: __filename });
  const program = { renamed: { ...admin("joe", {}, { import: "joe" }), provider: "first" } };
  expect(await stack.fails("up", program)).toMatch(/Not deleted, .* Set TMPDIR to/);
  expect(usernames(sim)).toEqual(["admin", "ann", "joe"]);
  stack.engine.setEnv({ TMPDIR: undefined });
  await stack.apply();
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("without the stack's state, an allowlist removes nobody, because a later resource may have the account", async () => {
  const { sim, stack } = await storyStack();
  const program = { only: allowlist([], { removeUnlisted: true }), joe: admin("joe", {}, { dependsOn: ["only"] }) };
  await stack.succeeds("up", program);
  sim.addAdmin({ username: "door" });
  stack.engine.setEnv({ PATH: "" });
  expect(await stack.fails("up", program, { refresh: true })).toMatch(/was not removed, .* Put `pulumi` on the PATH/);
  expect(usernames(sim)).toEqual(["admin", "door", "joe"]);
  stack.engine.setEnv({ PATH: undefined });
  await stack.succeeds("up", program, { refresh: true });
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});
