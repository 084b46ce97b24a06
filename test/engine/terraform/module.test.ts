// The example of a module, on a fleet.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { MARK, simulator, usernames } from "../../support/fixtures";
import { LOGIN } from "../../support/fleet";
import { APPLY } from "../../support/hcl";
import { ROOT } from "../../support/processes";
import { CLIS, TerraformProject } from "../../support/terraformProject";

const JOE = "email=joe@example.com";
const EVERYONE = ["admin", "backup", JOE, "group=storage owners"];

async function example(cli, env) {
  const project = new TerraformProject(cli, env);
  cpSync(join(ROOT, "examples", "terraform-module"), project.folder, { recursive: true });
  await project.expect(0, "init");
  return project;
}

async function onTwoClusters(cli) {
  const sims = { east: await simulator(), west: await simulator() };
  const project = await example(cli, { ...LOGIN, TF_VAR_passwords: `{ backup = "${MARK}-backup" }` });
  const entries = Object.entries(sims).map(
    ([name, { endpoint, fingerprint }]) => `${name} = { endpoint = "${endpoint}", fingerprint = "${fingerprint}" }\n`,
  );
  project.write(`clusters = {\n${entries.join("")}}\n`, "terraform.tfvars");
  project.write(project.read("main.tf").replace(/^provider .*\n/gm, "$&  retry_seconds = 0\n"));
  return { ...sims, sims, project };
}

describe.each(CLIS)("under %s", (cli) => {
  test("the module's tests pass without a cluster, and fail if the module loses its rules", async () => {
    const project = await example(cli);
    await project.expect(0, "fmt -check -diff -recursive");
    expect((await project.expect(0, "test")).stdout).toContain("4 passed, 0 failed");

    const edit = (file, from, to) => project.write(project.read(file).replace(from, to), file);
    edit("modules/access/main.tf", ": admin.username]", ': admin.username if admin.auth_method == "Idp"]');
    edit("modules/access/variables.tf", "== 0", ">= 0");
    expect((await project.expect(1, "test")).stdout).toMatch(/[02] passed, [12] failed/);
  });

  test("the module adopts an account with no password, and takes attributes, a password version and an end date", async () => {
    const { east, west, project } = await onTwoClusters(cli);
    for (const sim of [east, west])
      sim.addAdmin({ username: "monitoring", password: `${MARK}-kept`, access: ["read"] });
    const imports = ["east", "west"].map(
      (name) => `import {\nto = module.${name}.element_cluster_admin.this["monitoring"]\nid = "monitoring"\n}\n`,
    );
    const line = 'monitoring = { access = ["read"] }';
    const edited = project
      .read("main.tf")
      .replace("  admins = {", `$&\n${line}`)
      .replace('"reporting", "read"]', '$&, expires_at = "2999-01-01"');
    project.write(edited + imports.join(""));
    await project.apply();
    expect([west.admin("monitoring").password, west.admin("backup").attributes, west.admin(JOE).attributes]).toEqual([
      `${MARK}-kept`,
      { owner: "storage" },
      { expiresAt: "2999-01-01" },
    ]);
    await project.check(0);

    east.admin("backup").password = `${MARK}-theirs`;
    expect((await project.check(2)).said).toContain("password");
  });

  test("a fleet is finished after one cluster has failed half-way, and one cluster is changed while the other is down", async () => {
    const { east, west, project } = await onTwoClusters(cli);
    west.fail({ method: "AddIdpClusterAdmin", kind: "error", name: "xNotPrimary", times: Infinity });
    await project.expect(1, APPLY);
    expect([usernames(east), usernames(west)]).toEqual([EVERYONE, ["admin", "backup"]]);
    west.heal();
    await project.apply();
    expect(usernames(west)).toEqual(EVERYONE);

    await west.stop();
    project.write(project.read("main.tf").replace(/.*email=joe.*\n/, ""));
    await project.expect(1, APPLY);
    await project.expect(0, ["destroy", "-auto-approve", `-target=module.east.element_cluster_admin.this["${JOE}"]`]);
    await project.expect(0, `${APPLY} -target=module.east`);
    expect([east.admin(JOE), west.admin(JOE)?.username]).toEqual([undefined, JOE]);
    await west.restart();
    await project.apply();
    expect(west.admin(JOE)).toBeUndefined();
  });
});
