import * as pulumi from "@pulumi/pulumi";
import { ClusterAdmin, LoginBanner } from "pulumi-netapp-element";
import { admin, banner, failedLogins, many, MARK, usernames } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("renames lose nothing, with or without an alias, and components keep names apart", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { notice: banner("Keep out"), joe: admin("joe") });
  sim.clearLog();
  expect(
    await stack.fails("up", { renamed: admin("joe"), notice: banner("Keep out") }, { continueOnError: true }),
  ).toContain("aliases");
  await stack.apply({ motd: banner("Keep out"), renamed: admin("joe", {}, { aliases: [{ name: "joe" }] }) });
  expect(sim.writes).toEqual([]);

  const twins = () => {
    for (const type of ["a", "b"]) {
      new LoginBanner("notice", { banner: type }, { parent: new pulumi.ComponentResource(`test:index:${type}`, type) });
    }
  };
  expect(await stack.fails("preview", twins)).toMatch(
    /"notice \(in test:index:[ab]\)" and .* both declare the login banner/,
  );
  await stack.succeeds("destroy", { again: banner("Keep out") }, { runProgram: true, refresh: true });
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin"], ""]);
});

test("a failed update is recorded with its secrets kept, and the next up finishes it", async () => {
  const { sim, stack } = await realStack({}, { retrySeconds: 0 });
  await stack.succeeds("up", { joe: admin("joe") });
  sim.fail({ kind: "reset", method: "ModifyClusterAdmin", applied: true });
  expect(await stack.fails("up", { joe: admin("joe", { access: ["administrator"] }) })).toContain(
    "the connection was cut",
  );
  await stack.apply({ joe: admin("joe") });
  expect(sim.admin("joe").access).toEqual(["read"]);
});

test("the provider changes its own password, and a stale one is one clear error", async () => {
  const { sim, stack } = await realStack({ latencyMs: 20 });
  const primary = (password) =>
    admin("admin", { access: ["administrator"], password, verifyPassword: false }, { import: "1" });
  await stack.succeeds("up", { root: primary(undefined) });
  const root = primary(`${MARK}-new`);
  expect((await stack.succeeds("up", { ...many(10, admin), root })).output).toContain(
    "put the new one into element:password",
  );
  expect([sim.admins().length, failedLogins(sim)]).toEqual([11, 0]);

  await stack.configure({ password: `${MARK}-new` });
  const stale = await stack.run("refresh");
  expect(stale.output.split("Diagnostics:")[1].match(/rejected the password.*--run-program/g)).toHaveLength(1);
  expect([stale.exitCode, failedLogins(sim)]).toEqual([1, 1]);
  await stack.apply(stack.program, { refresh: true, runProgram: true });
});

test("after a run is killed half-way, the next says how to recover, and that works", async () => {
  const onRequest = ({ method }) => method === "AddClusterAdmin" && stack.engine.kill();
  const { sim, stack } = await realStack({ onRequest });
  const program = (opts) => () => void new ClusterAdmin("joe", admin("joe").args, opts);
  await stack.fails("up", program());
  expect(usernames(sim)).toEqual(["admin", "joe"]);

  await stack.engine.stack.cancel();
  expect(await stack.fails("up", program())).toContain('after an interrupted run, add the option { import: "2" }');
  await stack.apply(program({ import: "2" }));
  expect(sim.writes).toHaveLength(1);
});
