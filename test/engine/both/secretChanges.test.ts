// A changed secret shows in the engine's own diff, though its value does not.
import { join } from "node:path";
import { admin, banner, ldap, MARK, secret, settingsOf, simulator } from "../../support/fixtures";
import { declare, typeOf } from "../../support/programs";
import { HOST, realStack } from "../../support/stack";

/** The plugin names the property itself. */
const shownAs = (name) => (HOST === "dynamic" ? `${name}Revision` : name);

const CHECK = { refresh: true, runProgram: true, expectNoChanges: true };
const joe = (version, args, opts) => ({
  joe: admin("joe", { password: secret(`${MARK}-${version}`), ...args }, opts),
});

test("a preview names each secret that changes, and the up leaves no trace of that", async () => {
  const { sim, stack } = await realStack();
  const program = (version) => ({
    ...joe(version, { attributes: { version } }),
    ann: admin("ann", { password: secret(MARK), attributes: secret({ token: `${MARK}-${version}` }) }),
    ops: admin("ops", { password: secret(MARK), connection: secret({ ...settingsOf(sim), timeoutSeconds: version }) }),
    kept: admin("kept", {
      password: secret(MARK),
      access: secret(version === 20 ? ["read", "nodes"] : ["nodes", "read"]),
    }),
    ldap: ldap({ searchBindPassword: secret(`${MARK}-${version}`) }),
    notice: banner(secret(`${MARK} ${version}`)),
  });
  await stack.succeeds("up", program(20));
  const { diffs } = await stack.succeeds("preview", program(30));
  expect({ ...diffs, joe: diffs.joe.sort() }).toEqual({
    joe: ["attributes", shownAs("password")],
    ann: [shownAs("attributes")],
    ops: [shownAs("connection")],
    ldap: [shownAs("searchBindPassword")],
    notice: [shownAs("banner")],
  });

  await stack.succeeds("up");
  expect([sim.admin("joe").password, stack.engine.stateFile()]).toEqual([
    `${MARK}-30`,
    expect.not.stringContaining("Revision"),
  ]);
  expect((await stack.succeeds("preview", stack.program, CHECK)).output).not.toContain("Revision");
});

test("a connection that leads to another cluster shows in the plan of the replacement", async () => {
  const { sim, stack } = await realStack();
  const on = (cluster) => joe(1, { connection: secret(settingsOf(cluster)) });
  await stack.succeeds("up", on(sim));
  const { output } = await stack.succeeds("preview", on(await simulator()));
  expect(output).toMatch(new RegExp(`joe replace \\[diff: .${shownAs("connection")}]`));
});

test("a new password still shows after a refresh and after a failed update, unless it is ignored", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", joe(1));
  await stack.succeeds("refresh");
  sim.fail({ kind: "http", method: "ModifyClusterAdmin", times: Infinity });
  await stack.configure({ retrySeconds: 0 });
  await stack.fails("up", joe(2));
  // The engine shows nothing of a dynamic resource but its inputs.
  const pending = HOST === "plugin" ? ["sessionsToEnd"] : [];
  expect((await stack.succeeds("preview")).diffs).toEqual({ joe: [shownAs("password"), ...pending] });

  const ignoring = joe(2, { access: ["nodes"] }, { ignoreChanges: ["password"] });
  expect((await stack.succeeds("preview", ignoring)).diffs).toEqual({ joe: [...pending, "access"] });
});

test("an up keeps to the saved plan of a new password, and the resource can then move to the plugin", async () => {
  const { sim, stack } = await realStack();
  const plan = join(stack.engine.folder, "plan.json");
  stack.engine.setEnv({ PULUMI_EXPERIMENTAL: "true" });
  await stack.succeeds("up", joe(1));
  await stack.succeeds("preview", joe(2), { plan });
  await stack.succeeds("up", joe(2), { plan });
  expect(sim.admin("joe").password).toBe(`${MARK}-2`);

  const moved = joe(2, {}, { aliases: [{ type: typeOf("ClusterAdmin", "dynamic") }] });
  await stack.succeeds("preview", () => declare(moved, "plugin"), { expectNoChanges: true });
});
