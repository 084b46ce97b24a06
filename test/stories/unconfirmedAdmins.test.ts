// The reply to an add is lost, and the cluster stays down for longer than the provider waits.
import { BACKUP } from "../support/drift";
import { admin, calls, directoryAdmin, ldapOnCluster, MARK, usernames } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { byEngine, HOST, storyStack } from "../support/stack";

const joe = (args, opts) => admin("joe", { access: ["administrator"], ...args }, opts);

async function cutOff(applied, program = { joe: joe() }, method = "AddClusterAdmin") {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
  sim.ldap = ldapOnCluster();
  sim.fail({ kind: "reset", method, applied });
  sim.fail({ kind: "reset", method: "ListClusterAdmins", skip: 1, times: Infinity });
  expect(await stack.fails("up", program)).toMatch(/may have been made\. The next .* finishes it, or removes it/);
  sim.heal();
  return { sim, stack };
}

describe.each([
  ["was made", true],
  ["was not made", false],
])("if the account %s", (_, applied) => {
  test.each([false, true])(
    "the next plan shows it and the next apply finishes it, with refresh %s",
    async (refresh) => {
      const { sim, stack } = await cutOff(applied);
      const { changes, output } = await stack.succeeds("preview");
      expect(Object.keys(changes)).toEqual(["joe"]);
      expect(output).toMatch(/"joe" .*"administrator"/);

      expect((await stack.apply(stack.program, { refresh })).output).not.toContain("was removed");
      expect(sim.admin("joe")).toMatchObject({ access: ["administrator"], password: `${MARK}-joe` });
      expect(stack.resource("joe").outputs.clusterAdminId).toBe(sim.admin("joe").clusterAdminID);
      // Terraform has tainted the resource, and so makes the account again.
      expect(calls(sim, "AddClusterAdmin")).toHaveLength(applied ? byEngine(1, 2) : 2);
    },
  );

  test("reverting the commit leaves no account", async () => {
    const { sim, stack } = await cutOff(applied);
    await stack.succeeds("up", {});
    expect([usernames(sim), stack.resource("joe")]).toEqual([["admin"], undefined]);
  });
});

test("a commit that comes in between is applied to the account too", async () => {
  const { sim, stack } = await cutOff(true);
  await stack.apply({ joe: joe({ access: ["read"], password: `${MARK}-new` }) });
  expect(sim.admin("joe")).toMatchObject({ access: ["read"], password: `${MARK}-new` });
});

test("an LDAP admin, which has no password to know it by, is removed as well", async () => {
  const { sim, stack } = await cutOff(true, { ops: directoryAdmin("CN=Ops") }, "AddLdapClusterAdmin");
  await stack.succeeds("up", {}, { refresh: true });
  expect(usernames(sim)).toEqual(["admin"]);
});

describe("an account of that name that someone else has made since", () => {
  async function taken() {
    const { sim, stack } = await cutOff(false);
    const theirs = { username: "joe", password: `${MARK}-theirs`, access: ["administrator"], acceptEula: true };
    sim.callAs(BACKUP, "AddClusterAdmin", theirs);
    sim.clearLog();
    return { sim, stack };
  }

  test("is neither changed nor removed, and the run goes on once it is gone", async () => {
    const { sim, stack } = await taken();
    expect(await stack.fails("up", {}, { refresh: true })).toContain("someone else may have made");
    expect(await stack.fails("up", { joe: joe() })).toContain("Remove the account by hand");
    expect(sim.writes).toEqual([]);
    sim.removeAdmin("joe");
    await stack.apply();
  });

  test("can be adopted", async () => {
    const { sim, stack } = await taken();
    await (HOST === "terraform"
      ? stack.engine.project.expect(0, "state rm element_cluster_admin.joe")
      : stack.engine.forget("joe"));
    await stack.apply({ joe: joe({ password: undefined }, { import: "2" }) });
    expect(sim.writes).toEqual([]);
  });
});

pulumiOnly(BECAUSE.ofRename)("a resource that has adopted the account meanwhile keeps it", async () => {
  const { sim, stack } = await cutOff(true);
  await stack.apply({ renamed: joe({}, { import: "joe" }) });
  expect(sim.admin("joe").clusterAdminID).toBe(2);
});
