import { movableClock } from "../../support/clock";
import { afterTest } from "../../support/cleanUp";
import { admin, usernames } from "../../support/fixtures";
import { admin as block, APPLY, terraformProject } from "../../support/hcl";
import { storyStack } from "../../support/stack";

test("the apply of a saved plan keeps to that plan although the end date has passed since", async () => {
  const { sim, stack } = await storyStack();
  const { engine } = stack;
  const expiresAt = new Date(Date.now() + 600_000).toISOString();
  await stack.succeeds("up", { joe: admin("joe", { expiresAt }) });
  engine.write({ joe: admin("joe", { expiresAt, access: ["nodes"] }), ann: admin("ann", { expiresAt }) });
  await engine.project.expect(0, "plan -out=saved");
  const clock = movableClock();
  afterTest(clock.restore);
  clock.advance(700_000);
  await engine.project.expect(0, `apply ${engine.project.folder}/saved`);
  expect([usernames(sim), sim.admin("joe").access]).toEqual([["admin", "ann", "joe"], ["nodes"]]);
  await engine.project.expect(2, "plan -detailed-exitcode -refresh=false");
  await engine.project.apply();
  expect(usernames(sim)).toEqual(["admin"]);
});

test.each([
  ["2020-01-01", ["admin"]],
  ["2098-01-01", ["admin", "joe"]],
])("an end date that only the apply will tell may turn out to be %s", async (time, left) => {
  const { sim, project } = await terraformProject();
  await project.expect(0, APPLY, block("joe", { expires_at: '"2098-01-01"' }));
  const late = `resource "terraform_data" "late" {\n input = "${time}"\n}\n`;
  await project.apply(late + block("joe", { expires_at: "terraform_data.late.output" }));
  expect(usernames(sim)).toEqual(left);
});
