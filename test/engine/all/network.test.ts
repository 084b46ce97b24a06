import { admin, usernames } from "../../support/fixtures";
import { BEHIND_PROXY, httpsProxyTo } from "../../support/proxy";
import { realStack } from "../../support/stack";

test("an https:// proxy reaches a cluster that is given by name", async () => {
  const { sim, stack } = await realStack({}, { endpoint: BEHIND_PROXY });
  const { env, caFile } = await httpsProxyTo(sim);
  stack.engine.setEnv({ ...env, NODE_EXTRA_CA_CERTS: caFile });
  await stack.succeeds("up", { joe: admin("joe") });
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});
