import { BACKUP } from "../../support/drift";
import { admin, banner, monitor } from "../../support/fixtures";
import { realStack } from "../../support/stack";
import { expectStoredMembers } from "../../support/storedJson";

test("the review's JSON has every member that a released one had", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), watch: monitor({ trustedUsers: ["admin"] }) });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["read", "administrator"] });
  sim.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  await stack.succeeds("refresh");
  const program = {
    ...stack.program,
    watch: monitor({ trustedUsers: ["admin", "backup"] }),
    notice: banner("Keep out"),
  };
  const { stdout } = await stack.engine.review(program, ["--format", "json"], { repair: true });
  expect(JSON.parse(stdout).changes).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ origin: "drift", known: true, outcome: "done" }),
      expect.objectContaining({ origin: "log", known: true, accepted: true }),
      expect.objectContaining({ origin: "plan", outcome: "done" }),
    ]),
  );
  expectStoredMembers("review", stdout);
});
