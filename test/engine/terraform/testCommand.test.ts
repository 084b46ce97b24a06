// `terraform test` runs configuration after configuration. If the test file has a provider block, Terraform gives all of
// them to one process of the provider.
import { BACKUP } from "../../support/drift";
import { ldapOnCluster, METADATA, usernames } from "../../support/fixtures";
import { admin, adopt, APPLY, banner, PASSWORD, resource, terraformProject } from "../../support/hcl";
import { cli as ourCli, envOf } from "../../support/processes";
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
      "DeleteAuthSessionsBy",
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

describe.each(CLIS)("on a cluster that is in use, %s test", (cli) => {
  async function clusterInUse() {
    const { sim, project } = await terraformProject(cli);
    sim.addAdmin({ username: "joe", password: PASSWORD });
    sim.banner = { banner: "Keep out", enabled: true };
    const runTests = (configuration, ...runs) => {
      project.write(configuration);
      project.write(runs.join(""), "main.tftest.hcl");
      return project.run("test");
    };
    return { sim, project, runTests };
  }

  test("leaves all that the configuration has adopted", async () => {
    const { sim, project, runTests } = await clusterInUse();
    sim.ldap = ldapOnCluster();
    sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
    const { stdout } = await ourCli(["import", "--format", "hcl", "--allowlist"], envOf(sim));
    project.write("", "versions.tf");
    await project.expect(0, APPLY, stdout);
    sim.clearLog();
    const { code } = await runTests(stdout, 'run "empty" {}\n');
    expect([code, sim.writes]).toEqual([0, []]);
  });

  test("leaves a banner that it takes over, and may only plan to change it", async () => {
    const { sim, runTests } = await clusterInUse();
    const configuration = `variable "text" { default = "Keep out" }\n${banner("notice", { banner: "var.text" })}`;
    const changes = (command) => run("changes", command, 'text = "Other"');
    for (const runs of [[changes("apply")], [run("takes_over", "apply"), changes("apply")]]) {
      expect((await runTests(configuration, ...runs)).said).toMatch(/may not change the login banner.*command = plan/);
    }
    expect((await runTests(configuration, run("takes_over", "apply"), changes("plan"))).code).toBe(0);
    expect(sim.writes).toEqual([]);
  });

  test("lets no allowlist remove an account", async () => {
    const { sim, runTests } = await clusterInUse();
    const only = resource("cluster_admin_allowlist", "only", { usernames: "[]", remove_unlisted: true });
    const { said } = await runTests(only, run("creates", "apply"), run("removes", "apply"));
    expect([said, sim.writes]).toEqual([expect.stringContaining('may not remove the admin "joe"'), []]);
  });

  test("neither changes nor replaces an admin that it has imported", async () => {
    const { sim, runTests } = await clusterInUse();
    const configuration = `variable "name" { default = "joe" }\nvariable "access" { default = "read" }
      ${admin("joe", { username: "var.name", access: "[var.access]" }) + adopt("cluster_admin.joe", "joe")}`;
    const { said } = await runTests(configuration, run("changes", "apply", 'access = "nodes"'));
    expect([said, sim.writes]).toEqual([expect.stringContaining('may not change the admin "joe"'), []]);
    const { code } = await runTests(configuration, run("imports", "apply"), run("replaces", "apply", 'name = "ann"'));
    expect([code, sim.writes.length, usernames(sim)]).toEqual([0, 2, ["admin", "joe"]]);
  });
});
