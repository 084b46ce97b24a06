import { admin } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("a misspelt setting fails, so that the environment's cluster is not changed by mistake", async () => {
  const { sim, stack } = await realStack({}, { endpoint: undefined, endPoint: "192.0.2.10" });
  stack.engine.setEnv({ ELEMENTSW_SERVER: sim.endpoint });
  expect(await stack.fails("up", { joe: admin("joe") })).toContain('Did you mean "element:endpoint"?');
  expect(sim.requests).toEqual([]);
});
