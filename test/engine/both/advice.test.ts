// Each of these errors is followed by doing what it says, with the flags of the GitOps example and without.
import { admin, allowlist, banner, simulator, usernames } from "../../support/fixtures";
import { realStack } from "../../support/stack";

const GITOPS = { refresh: true, runProgram: true };

describe.each([
  ["no flags", {}],
  ["the GitOps flags", GITOPS],
])("with %s", (_, flags) => {
  test("when a list's items move up, the error names the resource that holds the account", async () => {
    const { sim, stack } = await realStack();
    await stack.succeeds("up", { "user-0": admin("ann"), "user-1": admin("bob") });
    const { clusterAdminID } = sim.admin("bob");
    const output = await stack.fails("up", { "user-0": admin("bob") }, flags);
    expect(output).toContain('The resource "user-1" of this stack holds it. Declare it under that name again');
    expect(output).not.toContain("aliases");

    const [, id] = /hand it over to this resource with the option { import: "(\d+)" }/.exec(output);
    if (flags.refresh) await stack.apply({ "user-1": admin("bob") }, flags);
    else await stack.apply({ "user-0": admin("bob", {}, { import: id }) });
    expect([usernames(sim), sim.admin("bob").clusterAdminID]).toEqual([["admin", "bob"], clusterAdminID]);
  });

  test("a rename names the alias to add, and a replacement names deleteBeforeReplace", async () => {
    const { sim, stack } = await realStack();
    await stack.succeeds("up", { old: admin("joe") });
    expect(await stack.fails("up", { joe: admin("joe") }, flags)).toContain('aliases: [{ name: "old" }]');
    const aliases = [{ name: "old" }];
    await stack.succeeds("up", { joe: admin("joe", {}, { aliases }) }, flags);
    expect(await stack.fails("up", stack.program, { ...flags, replace: ["joe"] })).toContain(
      "If you mean to delete it and make it again, set the deleteBeforeReplace option",
    );
    await stack.succeeds(
      "up",
      { joe: admin("joe", {}, { aliases, deleteBeforeReplace: true }) },
      { ...flags, replace: ["joe"] },
    );
    expect(sim.admin("joe").clusterAdminID).toBe(3);
  });
});

test("an account that was made again and has left the program is removed after a refresh of its own", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), notice: banner("x") });
  sim.removeAdmin("joe");
  sim.addAdmin({ username: "joe" });
  expect(await stack.fails("up", { notice: banner("x") }, GITOPS)).toContain(
    "run `pulumi refresh` as a command of its own",
  );
  await stack.succeeds("refresh");
  await stack.succeeds("up", stack.program, GITOPS);
  expect(usernames(sim)).toEqual(["admin"]);
});

test("what has left the program on another cluster is forgotten by the refresh that the error names", async () => {
  const { sim, stack } = await realStack();
  const other = await simulator();
  await stack.succeeds("up", { joe: admin("joe"), notice: banner("x") });
  await stack.configure({ endpoint: other.endpoint, fingerprint: other.fingerprint });
  expect(await stack.fails("up", { notice: banner("x") }, GITOPS)).toContain(`MOVE_TO='${other.endpoint}' pulumi up`);
  stack.engine.setEnv({ PULUMI_ELEMENT_MOVE_TO: other.endpoint });
  expect(await stack.fails("up", stack.program, GITOPS)).toContain(
    `MOVE_TO='${other.endpoint}' pulumi refresh --run-program`,
  );
  await stack.succeeds("refresh", stack.program, { runProgram: true });
  await stack.succeeds("up", stack.program, GITOPS);
  expect([usernames(sim), other.banner.banner]).toEqual([["admin", "joe"], "x"]);
});

test("an admin that the same run has just added is not reported as unlisted", async () => {
  const { stack } = await realStack();
  await stack.succeeds("up", { only: allowlist([], { removeUnlisted: true }) });
  const program = { joe: admin("joe"), only: allowlist(["joe"], { removeUnlisted: true }, { dependsOn: ["joe"] }) };
  expect((await stack.apply(program, GITOPS)).output).not.toContain("warning");
});

test("a resource that is only read causes no change in a refresh", async () => {
  const { sim, stack } = await realStack();
  sim.addAdmin({ username: "ann" });
  const read = (kind, id) => ({ kind, args: {}, opts: { id } });
  await stack.apply({ ann: read("ClusterAdmin", "ann"), notice: read("LoginBanner", "login-banner") });
  expect(stack.resource("ann").outputs).toMatchObject({ clusterAdminId: 2, access: ["read"] });
  for (const runProgram of [false, true])
    await stack.succeeds("refresh", stack.program, { expectNoChanges: true, runProgram });
  await stack.destroy();
  expect(sim.writes).toEqual([]);
});

test("customTimeouts gets a warning that names the settings to use", async () => {
  const { stack } = await realStack();
  const { output } = await stack.succeeds("preview", { joe: admin("joe", {}, { customTimeouts: { create: "5m" } }) });
  expect(output).toMatch(/warning: ClusterAdmin "joe": the customTimeouts option has no effect.*retrySeconds/);
});
