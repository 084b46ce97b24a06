import { join } from "node:path";
import { admin, usernames } from "../../support/fixtures";
import { folderWith } from "../../support/folder";
import { QUICK_START } from "../../support/processes";
import { BEHIND_PROXY, httpsProxyTo } from "../../support/proxy";
import { realStack } from "../../support/stack";

test("an https:// proxy reaches a cluster that is given by name", async () => {
  const { sim, stack } = await realStack({}, { endpoint: BEHIND_PROXY });
  const { env, caFile } = await httpsProxyTo(sim);
  stack.engine.setEnv({ ...env, NODE_EXTRA_CA_CERTS: caFile });
  await stack.succeeds("up", { joe: admin("joe") });
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("an exception that is no fault of the network fails at once, in its own words", async () => {
  const { stack } = await realStack();
  const folder = folderWith({ "broken.js": 'require("node:tls").connect = () => { throw new TypeError("Broken"); };' });
  stack.engine.setEnv({ NODE_OPTIONS: `${QUICK_START.NODE_OPTIONS} --require "${join(folder, "broken.js")}"` });
  const output = await stack.fails("up", { joe: admin("joe") });
  expect(output).toMatch(/failed on this machine: "\w+Error: Broken"/);
  expect(output).not.toMatch(/Retrying|the network/);
});
