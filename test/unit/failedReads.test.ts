// An error of the cluster's own is no lack of access, and must not pass for one.
import { admin, idpAdmin, simulator, usernames } from "../support/fixtures";
import { cli, envOf } from "../support/processes";
import { storyStack } from "../support/stack";

const failing = (method) => ({ kind: "error", name: "xInternalError", method, times: Infinity });

test.each([
  ["report", "GetClusterSshInfo"],
  ["report", "GetClusterInfo"],
  ["doctor", "GetLoginBanner"],
  ["import", "GetLdapConfiguration"],
])("%s fails if %s does", async (command, method) => {
  const sim = await simulator();
  sim.fail(failing(method));
  const { code, stdout, stderr } = await cli([command], envOf(sim));
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("xInternalError")]);
});

test.each(["GetClusterInfo", "ListIdpConfigurations"])("no account is removed while %s fails", async (method) => {
  const { sim, stack } = await storyStack();
  await stack.given({ owners: idpAdmin("group=owners", { access: ["administrator"] }), joe: admin("joe") });
  sim.fail(failing(method));
  expect(await stack.fails("up", { joe: admin("joe") })).toContain("xInternalError");
  expect(usernames(sim)).toContain("group=owners");
  sim.heal();
  await stack.apply();
});
