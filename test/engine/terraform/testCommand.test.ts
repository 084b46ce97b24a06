// `terraform test` runs configuration after configuration. If the test file has a provider block, Terraform gives all of
// them to one process of the provider.
import { usernames } from "../../support/fixtures";
import { admin, banner, resource, terraformProject } from "../../support/hcl";
import { CLIS } from "../../support/terraformProject";

const CONFIGURATION = [
  'variable "wanted" { default = true }\nvariable "access" { default = "read" }\n',
  admin("joe", { count: "var.wanted ? 1 : 0", access: "[var.access]" }),
  banner("notice", { count: "var.wanted ? 1 : 0" }),
  resource("cluster_admin_allowlist", "only", { usernames: "element_cluster_admin.joe[*].username" }),
].join("");

const run = (name, command, variables = "") =>
  `run "${name}" {\ncommand = ${command}\nvariables {\n${variables}\n}\n}\n`;

describe.each(
  CLIS.flatMap((cli) => [
    [cli, "with"],
    [cli, "without"],
  ]),
)("%s test, %s a provider block in its file,", (cli, block) => {
  async function runTests(...runs) {
    const { sim, project } = await terraformProject(cli);
    project.write((block === "with" ? 'provider "element" {}\n' : "") + runs.join(""), "main.tftest.hcl");
    const { stdout } = await project.expect(0, "test", CONFIGURATION);
    expect(stdout).toContain(`${runs.length} passed, 0 failed`);
    return sim;
  }

  test("can plan the same new objects twice", async () => {
    const sim = await runTests(run("first", "plan"), run("second", "plan"));
    expect(sim.writes).toEqual([]);
  });

  test("can create, change, delete and create again, and leaves nothing behind", async () => {
    const sim = await runTests(
      run("plans", "plan"),
      run("creates", "apply"),
      run("changes", "apply", 'access = "volumes"'),
      run("deletes", "apply", "wanted = false"),
      run("creates_again", "apply"),
      run("stays", "plan"),
    );
    const writes = (pattern) => sim.writes.filter(({ method }) => pattern.test(method));
    expect(writes(/Admin/).map(({ method }) => method.replace("ClusterAdmin", ""))).toEqual([
      "Add",
      "Modify",
      "Remove",
      "Add",
      "Remove",
    ]);
    expect(writes(/Banner/).map(({ params }) => params.banner)).toEqual(["Keep out", "", "Keep out", ""]);
    expect(usernames(sim)).toEqual(["admin"]);
  });

  test("removes what its only run has created", async () => {
    const sim = await runTests(run("creates", "apply"));
    expect([sim.writes.length, usernames(sim), sim.banner.banner]).toEqual([4, ["admin"], ""]);
  });
});
