import { inTerminal } from "../../../dist/tools/servedProgram";
import { admin, usernames } from "../../support/fixtures";
import { exec } from "../../support/processes";
import { sourceOf, upSeparately } from "../../support/separateProgram";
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

test.each(["element:password", "element:previousPassword", `--path 'element:clusters["far east"].password'`])(
  "%s stays out of the state if it is not a secret, and the advice works",
  async (key) => {
    const { sim, stack } = await realStack();
    const type = async (command) => {
      const run = (terminal) => exec("sh", ["-c", `${command} "$0"`, sim.password], terminal);
      expect(await inTerminal(stack.engine.stack, run)).toMatchObject({ code: 0 });
    };
    await type(`pulumi config set --plaintext ${key}`);
    const { code, output } = await upSeparately(stack, sourceOf("joe", admin("joe")));
    expect([code === 0, sim.requests]).toEqual([false, []]);
    await type(/not a secret.* Run `(.*?)`/.exec(output)[1]);
    await stack.succeeds("up", { joe: admin("joe") });
    expect(usernames(sim)).toEqual(["admin", "joe"]);
  },
);
