import { admin, APPLY, terraformProject } from "../../support/hcl";

const withLateName = (name) => `resource "terraform_data" "late" { input = "${name}" }
provider "element" { name = terraform_data.late.output }
${admin("joe")}`;

test("a name that a plan does not know hides no drift, and changes nothing", async () => {
  const { sim, project } = await terraformProject();
  await project.expect(0, APPLY, withLateName("east"));
  sim.clearLog();
  expect((await project.expect(0, APPLY, withLateName("west"))).output).toContain("0 added, 1 changed, 0 destroyed");
  expect(sim.writes).toEqual([]);
  sim.admin("joe").access = ["nodes"];
  expect((await project.expect(0, "plan", withLateName("north"))).said).toContain(`The cluster is ${sim.endpoint}.`);
});
