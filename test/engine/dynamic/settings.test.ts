import { configFor } from "../../../dist/tools/scratchStack";
import { inTerminal } from "../../../dist/tools/servedProgram";
import { admin, usernames } from "../../support/fixtures";
import { exec } from "../../support/processes";
import { realStack } from "../../support/stack";

test("a misspelt setting fails, so that the environment's cluster is not changed by mistake", async () => {
  const { sim, stack } = await realStack({}, { endpoint: undefined, endPoint: "192.0.2.10" });
  stack.engine.setEnv({ ELEMENTSW_SERVER: sim.endpoint });
  expect(await stack.fails("up", { joe: admin("joe") })).toContain('Did you mean "element:endpoint"?');
  expect(sim.requests).toEqual([]);
});

test("an empty endpoint or cluster does not fall back on the environment", async () => {
  const { sim, stack } = await realStack({}, { endpoint: "" });
  stack.engine.setEnv({ ELEMENTSW_SERVER: sim.endpoint });
  expect(await stack.fails("up", { joe: admin("joe") })).toContain("element:endpoint is empty. Give it the cluster's");
  await stack.configure({ endpoint: sim.endpoint });
  expect(await stack.fails("up", { joe: admin("joe", { cluster: "" }) })).toContain('There is no cluster ""');
  expect(sim.requests).toEqual([]);
  await stack.succeeds("up", { joe: admin("joe") });
  expect(sim.admin("joe")).toBeDefined();
});

test("config may give the fingerprints as a list", async () => {
  const { sim, stack } = await realStack();
  const fingerprint = ["A".repeat(64), sim.fingerprint];
  await stack.configure({ fingerprint, clusters: { east: { endpoint: sim.endpoint, fingerprint } } });
  await stack.succeeds("up", { joe: admin("joe"), ann: admin("ann", { cluster: "east" }) });
  expect(usernames(sim)).toEqual(["admin", "ann", "joe"]);
});

test.each([
  ["element:password", (password) => password],
  ["element:previousPassword", (password) => password],
  ["element:clusters", (password) => JSON.stringify({ "it's east": { endpoint: "192.0.2.10", password } })],
])("a password in %s that is not a secret stays out of the state, and the advice works", async (key, valueOf) => {
  const { sim, stack } = await realStack();
  stack.engine.writeConfig({ ...configFor(sim), [key]: { value: valueOf(sim.password) } });
  const [, command] = /not a secret.* Run `(.*?)`/.exec(await stack.fails("up", { joe: admin("joe") }));
  if (key === "element:clusters") {
    // --path works on a structured value, and the file that this test has written holds JSON text.
    stack.engine.writeConfig(configFor(sim));
  }
  const typed = await inTerminal(stack.engine.stack, (terminal) =>
    exec("sh", ["-c", `${command} "$0"`, sim.password], terminal),
  );
  expect(typed).toMatchObject({ code: 0 });
  await stack.succeeds("up");
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});
