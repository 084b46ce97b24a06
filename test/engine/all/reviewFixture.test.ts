import { BACKUP } from "../../support/drift";
import { admin, banner, monitor } from "../../support/fixtures";
import { realStack } from "../../support/stack";
import { expectStoredMembers } from "../../support/storedJson";

test("the review's JSON has every member that a released one had", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), watch: monitor({ trustedUsers: ["admin"] }) });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["read", "administrator"] });
  sim.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  const program = { ...stack.program, notice: banner("Keep out") };
  const { stdout } = await stack.engine.review(program, ["--format", "json"], { check: true });
  expect(JSON.parse(stdout).changes.map(({ origin }) => origin)).toEqual(["drift", "log", "plan"]);
  expectStoredMembers("review", stdout);
});
