// Every command's output, the state and its private data are searched for passwords, so these tests mostly set the scene.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BACKUP } from "../../support/drift";
import { calls, MARK } from "../../support/fixtures";
import { admin, adopt, APPLY, ENCRYPTED_PLANS, ldap, PASSWORD, refused, terraformProject } from "../../support/hcl";
import { CLIS } from "../../support/terraformProject";

const NEW = `${MARK}-two`;

test.each(CLIS)("under %s a saved plan has no password, and applies a new one that has no version", async (cli) => {
  const { sim, project } = await terraformProject(cli);
  await project.expect(0, "plan -out=saved", admin("joe") + ldap("ldap"));
  const unzip =
    "import sys, zipfile; plan = zipfile.ZipFile(sys.argv[1]); print([plan.read(name) for name in plan.namelist()])";
  const contents = String(execFileSync("python3", ["-c", unzip, join(project.folder, "saved")]));
  expect([contents.includes("cn=bind"), contents.includes(MARK)]).toEqual([true, false]);
  await project.expect(0, "apply saved");

  project.env.TF_VAR_password = NEW;
  const { output, said } = await project.expect(2, "plan -detailed-exitcode -out=saved");
  expect(output).toMatch(/~ password_sent += true -> \(known after apply\)/);
  expect(said).toContain("will set it, and whatever logs in with another one will be locked out");
  await project.expect(0, "apply saved");
  expect([sim.admin("joe").password, sim.ldap.searchBindPassword]).toEqual([NEW, PASSWORD]);
  await project.check(0);
});

test("a password that no login tries needs a version, and is sent by it", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  const configuration = (version) =>
    admin("joe", { verify_password: false, password_wo_version: version }) +
    ldap("ldap", { search_bind_password_wo_version: version });
  await project.expect(0, APPLY, configuration(1));
  project.env.TF_VAR_password = NEW;
  const both = /^(?=.*Set password_wo_version, and raise)(?=.*Set search_bind_password_wo_version, and raise)/s;
  await refused(scene, configuration(undefined), both);
  await project.apply(configuration(2));
  expect([sim.admin("joe").password, sim.ldap.searchBindPassword]).toEqual([NEW, NEW]);
});

test("a first version sends the password, so an admin who has chosen another does without both", async () => {
  const { sim, project } = await terraformProject();
  const both = (joe, ann) => admin("joe", joe) + admin("ann", { username: '"ann"', ...ann });
  await project.expect(0, APPLY, both());
  for (const name of ["joe", "ann"]) sim.admin(name).password = NEW;
  const unverified = { verify_password: false };
  await project.apply(both({ ...unverified, password_wo_version: 1 }, { ...unverified, password_wo: undefined }));
  expect([sim.admin("joe").password, sim.admin("ann").password]).toEqual([PASSWORD, NEW]);
});

test("a password needs a version under an endpoint that the plan does not know", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  await project.expect(0, APPLY, admin("joe"));
  project.env.TF_VAR_password = NEW;
  const late = `resource "terraform_data" "late" { input = "${sim.endpoint}" }
    provider "element" { endpoint = terraform_data.late.output }\n`;
  await refused(scene, late + admin("joe"), /settings are not known until the apply. Set password_wo_version/);
  await project.expect(0, APPLY, late + admin("joe", { password_wo_version: 1 }));
  expect(sim.admin("joe").password).toBe(NEW);
});

test.each(CLIS)(
  "under %s an apply leaves a password that has changed since its plan, for the next check to find",
  async (cli) => {
    const { sim, project } = await terraformProject(cli);
    await project.expect(0, "apply -auto-approve", admin("joe"));
    await project.expect(0, "plan -out=saved", admin("joe", { access: '["nodes"]' }));
    sim.admin("joe").password = NEW;
    await project.expect(0, "apply saved");
    expect(calls(sim, "ModifyClusterAdmin").map(({ params }) => params)).toEqual([
      { clusterAdminID: 2, access: ["nodes"] },
    ]);
    await project.check(2);
  },
);

test("an encrypted plan sends no password over one that was rotated since, unless it has a new version", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  const joe = (password_wo_version) => admin("joe", { access: '["nodes"]', password_wo_version });
  project.write(ENCRYPTED_PLANS, "encryption.tf");
  await project.expect(0, APPLY, admin("joe"));
  await project.expect(0, "plan -out=saved", joe());
  sim.admin("joe").password = NEW;
  await refused(scene, undefined, /rotated since. To send it, set or raise password_wo_version/, "saved");

  await project.expect(0, "plan -out=saved", joe(1));
  await project.expect(0, "apply saved");
  expect(sim.admin("joe")).toMatchObject({ access: ["nodes"], password: PASSWORD });
});

test("without a refresh, a password that has a version is neither tried nor put back", async () => {
  const { sim, project } = await terraformProject();
  const joe = (password_wo_version, access) => admin("joe", { password_wo_version, verify_password: true, access });
  await project.expect(0, "apply -auto-approve", joe(1, '["read"]'));
  sim.admin("joe").password = NEW;
  sim.clearLog();
  await project.expect(0, "plan -refresh=false -out=saved", joe(1, '["nodes"]'));
  expect(sim.requests).toEqual([]);
  await project.expect(0, "apply saved");
  await project.expect(0, "apply -refresh=false -auto-approve", joe(1, '["drives"]'));
  expect(sim.admin("joe")).toMatchObject({ access: ["drives"], password: NEW });
  expect((await project.check(2)).said).toMatch(/^The admin "joe": it got a new password\. The cluster is/);

  const { said } = await project.expect(0, "apply -refresh=false -auto-approve", joe(2, '["drives"]'));
  expect([said, sim.admin("joe").password]).toEqual([
    expect.stringMatching(/^"joe" gets a new password on /),
    PASSWORD,
  ]);
});

test("an empty bind password counts as none, and settles", async () => {
  const { sim, project } = await terraformProject();
  const direct = { auth_type: '"DirectBind"', user_dn_template: '"uid=%USERNAME%"', search_bind_password_wo: '""' };
  await project.apply(ldap("ldap", direct));
  expect(sim.ldap.authType).toBe("DirectBind");
});

test("an adopted admin's password that no longer logs in gets a warning, although the log names nobody", async () => {
  const { sim, project } = await terraformProject();
  const joe = sim.addAdmin({ username: "joe", password: PASSWORD });
  expect((await project.apply(admin("joe") + adopt("cluster_admin.joe", "joe"))).said).toBe("");
  joe.password = NEW;
  expect((await project.check(2)).said).toMatch(/^The admin "joe": its password was changed, or was never the one/);
  await project.apply();
  expect(joe.password).toBe(PASSWORD);
});

test.each(CLIS)("under %s a value that is new in each run is sent only by its version", async (cli) => {
  const { sim, project } = await terraformProject(cli);
  const joe = (args) => admin("joe", { password_wo_version: 1, ...args });
  expect((await project.expect(0, APPLY, joe())).said).toBe("");
  project.env.TF_VAR_password = NEW;
  await project.apply(joe({ access: '["nodes"]' }));
  expect(sim.admin("joe").password).toBe(PASSWORD);
  await project.check(2, joe({ access: '["nodes"]', verify_password: true }));
  await project.expect(0, APPLY, joe({ password_wo_version: 2 }));
  expect(sim.admin("joe").password).toBe(NEW);
});

test("an account that someone has made again gets the password, although its version is the same", async () => {
  const { sim, project } = await terraformProject();
  await project.expect(0, APPLY, admin("joe", { password_wo_version: 1 }));
  sim.callAs(BACKUP, "RemoveClusterAdmin", { clusterAdminID: sim.admin("joe").clusterAdminID });
  sim.addAdmin({ username: "joe", password: NEW });
  await project.apply();
  expect(sim.admin("joe").password).toBe(PASSWORD);
});
