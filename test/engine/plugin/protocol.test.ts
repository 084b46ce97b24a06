import { readdirSync } from "node:fs";
import * as pulumi from "@pulumi/pulumi";
import { admin, allowlist, banner, idp, ldap, MARK, secret, usernames } from "../../support/fixtures";
import { folderWith } from "../../support/folder";
import { declare, resource, typeOf } from "../../support/programs";
import { realStack } from "../../support/stack";

test("every dynamic resource becomes the plugin's with one alias, and no write", async () => {
  const { sim, stack } = await realStack();
  const resources = {
    joe: admin("joe"),
    notice: banner("Keep out"),
    ldap: ldap(),
    sso: idp({ enabled: false }),
    only: allowlist(["joe"]),
  };
  await stack.succeeds("up", () => declare(resources, "dynamic"));
  sim.clearLog();
  const aliased = Object.entries(resources).map(([name, each]) => [
    name,
    { ...each, opts: { aliases: [{ type: typeOf(each.kind, "dynamic") }] } },
  ]);
  expect(await stack.fails("up", { joe: admin("joe") })).toContain(`type: "${typeOf("ClusterAdmin", "dynamic")}"`);
  expect([(await stack.apply(Object.fromEntries(aliased))).changes, sim.writes]).toEqual([{}, []]);
  await stack.destroy();
  expect([usernames(sim), sim.banner.banner, sim.ldap, sim.idpConfigurations]).toEqual([["admin"], "", undefined, []]);
});

test("what moves between the hosts without an alias stays on the cluster, and no claim file is left", async () => {
  const { sim, stack } = await realStack();
  const temporary = folderWith();
  stack.engine.setEnv({ TMPDIR: temporary });
  sim.addAdmin({ username: "joe" });
  const resources = { joe: admin("joe", {}, { import: "2" }), notice: banner("Keep out") };
  for (const host of ["plugin", "dynamic", "plugin"]) {
    await stack.succeeds("up", () => declare(resources, host));
    expect([usernames(sim), sim.banner.banner]).toEqual([["admin", "joe"], "Keep out"]);
    expect(readdirSync(temporary).filter((name) => name.startsWith("element-"))).toEqual([]);
  }
});

test("a changed password shows in the plan, and replaceOnChanges works", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe") });
  const rotated = (opts) => ({ joe: admin("joe", { password: `${MARK}-new` }, opts) });
  expect((await stack.succeeds("preview", rotated())).output).toContain("[diff: ~password]");
  expect((await stack.apply(rotated({ replaceOnChanges: ["password"] }))).changes).toEqual({ joe: "replace" });
  expect(sim.admin("joe")).toMatchObject({ clusterAdminID: 3, password: `${MARK}-new` });
});

test("a preview keeps known outputs known, and a warning stands under its resource", async () => {
  const { stack } = await realStack();
  const seen = [];
  const program = (access) => () => {
    const joe = resource("plugin", "joe", admin("joe", { access, clusterAdminId: undefined }));
    for (const output of [joe.username, joe.clusterAdminId]) output.apply((value) => seen.push(value));
    resource("plugin", "notice", banner(pulumi.interpolate`Ask ${joe.clusterAdminId}`));
  };
  await stack.succeeds("preview", program(["read"]));
  expect(seen).toEqual(["joe"]);
  await stack.succeeds("up");
  const { changes, output } = await stack.succeeds("preview", program(["snapMirror"]));
  expect(changes).toEqual({ joe: "update" });
  expect(output).toMatch(/element:index:ClusterAdmin \(joe\):\n +warning: .*"snapMirror"/);
});

test("a check failure is attached to its property", async () => {
  const { stack } = await realStack();
  expect(await stack.fails("preview", { joe: admin("joe", { access: ["volume"] }) })).toMatch(
    /property access .*Did you mean "volumes"/,
  );
});

test("a clean check shows no difference, whether the program leaves defaults out or spells them out", async () => {
  const { stack } = await realStack();
  const password = secret(`${MARK}-one`);
  const program = {
    joe: admin("joe", { password }),
    ann: admin("ann", { password, endSessions: false }),
    notice: banner("x"),
  };
  await stack.succeeds("up", program);
  await stack.succeeds("refresh");
  const { output } = await stack.succeeds("preview", program, {
    refresh: true,
    runProgram: true,
    expectNoChanges: true,
  });
  expect(output).not.toContain("diff:");
});
