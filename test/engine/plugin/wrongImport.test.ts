// Without a preview, the engine puts what an import reads into state before anything is compared with the program.
import { admin, MARK, usernames } from "../../support/fixtures";
import { realStack } from "../../support/stack";

async function importedBob() {
  const { sim, stack } = await realStack();
  for (const username of ["bob", "joe"]) sim.addAdmin({ username, password: `${MARK}-${username}` });
  expect(await stack.fails("up", { joe: admin("joe", {}, { import: "2" }) })).toContain("Correct the import option");
  expect(stack.resource("joe").id).toBe("2");
  return { sim, stack };
}

test("correcting the ID leaves the wrong account, and the right one can be deleted later", async () => {
  const { sim, stack } = await importedBob();
  const { output } = await stack.succeeds("up", { joe: admin("joe", {}, { import: "3" }) });
  expect([output, sim.writes]).toEqual([expect.stringContaining("left on the cluster"), []]);
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin", "bob"]);
});

test("reverting the commit leaves the wrong account, even after a refresh", async () => {
  const { sim, stack } = await importedBob();
  await stack.succeeds("up", {}, { refresh: true });
  expect([stack.resource("joe"), sim.writes]).toEqual([undefined, []]);
});

test("a right import writes nothing, and the very next `up` can delete its account", async () => {
  const { sim, stack } = await realStack();
  sim.addAdmin({ username: "joe" });
  const { output } = await stack.succeeds("up", { joe: admin("joe", { password: undefined }, { import: "2" }) });
  expect([output, sim.writes]).toEqual([expect.stringContaining("joe updated"), []]);
  await stack.succeeds("up", {});
  expect(usernames(sim)).toEqual(["admin"]);
});

test("an `up` with a preview adds no update to an import, and the next one can delete the account", async () => {
  const { sim, stack } = await realStack();
  sim.addAdmin({ username: "joe" });
  const { code, stdout } = await stack.engine.upWithPreview({
    joe: admin("joe", { password: undefined }, { import: "2" }),
  });
  expect([code, stdout, sim.writes]).toEqual([0, expect.stringContaining("1 imported"), []]);
  expect(stdout).not.toMatch(/to update|joe updated/);
  await stack.succeeds("up", {});
  expect(usernames(sim)).toEqual(["admin"]);
});
