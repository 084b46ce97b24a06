// Whatever state a run leaves, a later run must lead on from it.
import { byName, calls, usernames } from "../../support/fixtures";
import {
  admin,
  adopt,
  alias,
  APPLY,
  banner,
  ENCRYPTED_PLANS,
  ldap,
  resource,
  refused,
  step,
  terraformProject,
} from "../../support/hcl";
import { CLIS } from "../../support/terraformProject";

const DESTROY = "destroy -auto-approve";

test.each(CLIS)("under %s a destroy works whatever an apply of the configuration would refuse", async (cli) => {
  const { sim, project } = await terraformProject(cli);
  const ann = (args) => admin("ann", { username: '"ann"', ...args });
  await project.expect(0, APPLY, banner("old") + admin("old") + ann());
  const renamed = banner("new") + banner("twice") + admin("new") + adopt("cluster_admin.new", "joe");
  const { said } = await project.expect(0, DESTROY, renamed + ann({ username: '"anne"', password_wo: undefined }));
  expect([said, usernames(sim), sim.banner.banner, project.instances()]).toEqual(["", ["admin"], "", []]);
});

const TWICE = /Two resources both declare the login banner .* Keep one/;

test("two new banners on two aliases of one cluster fail the plan, or the second write if the plan cannot tell", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  const providers = alias("a", sim) + alias("b", sim) + alias("named", { ...sim, endpoint: byName(sim) });
  const first = providers + banner("first", { provider: "element.a" });
  const second = (provider) =>
    banner("second", { banner: '"Other"', provider, depends_on: "[element_login_banner.first]" });
  expect((await project.expect(1, "plan", first + second("element.b"))).said).toMatch(TWICE);
  expect((await project.expect(1, APPLY, first + second("element.named"))).said).toMatch(TWICE);
  await refused(scene, undefined, TWICE);
  await project.apply(first);
  expect([sim.banner.banner, project.instances().length]).toEqual(["Keep out", 1]);
});

test("a joiner who cannot be added keeps no leaver's account alive", async () => {
  const { sim, project } = await terraformProject("tofu", { latencyMs: 20 });
  const leavers = admin("leavers", { count: 25, username: '"leaver${count.index}"', password_wo_version: 1 });
  await project.expect(0, APPLY, leavers);
  sim.addAdmin({ username: "joe" });
  const { diagnostics } = await project.expect(1, APPLY, admin("joe"));
  expect(diagnostics.map(({ text }) => text)).toEqual([expect.stringContaining('already has an admin "joe"')]);
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("if a tainted resource's dependency fails, no account is left outside the state, and LDAP stays on", async () => {
  const { sim, project } = await terraformProject();
  project.write('provider "element" { retry_seconds = 0 }', "provider.tf");
  const after = { depends_on: "[terraform_data.first]" };
  const configuration = (fails) => step("first", fails) + admin("joe", after) + ldap("ldap", after);
  for (const method of ["ListClusterAdmins", "GetLdapConfiguration"]) sim.fail({ kind: "truncated", method, skip: 1 });
  await project.expect(1, APPLY, configuration(false));
  expect(project.instances().filter(({ status }) => status === "tainted")).toHaveLength(2);

  const { said } = await project.expect(1, APPLY, configuration(true));
  expect([usernames(sim), project.instances().map(({ name }) => name)]).toEqual([["admin"], ["first"]]);
  expect(said).toMatch(/LDAP settings: nothing was deleted.* an import block that has id = "ldap"/);
  await project.apply(configuration(false) + adopt("ldap_authentication.ldap", "ldap"));
  expect([usernames(sim), calls(sim, "DisableLdapAuthentication")]).toEqual([["admin", "joe"], []]);
});

const CREATE_FIRST = "lifecycle { create_before_destroy = true }";
const deposedIn = (project) => project.instances().flatMap(({ name, deposed }) => (deposed ? name : []));

test.each([
  ["tofu", [APPLY]],
  ["tofu", ["plan -refresh=false -out=saved", "apply saved"]],
  ["terraform", ["plan -out=saved", "apply saved"]],
])(
  "under %s, %j clears what a failed create_before_destroy has deposed, and keeps the banner",
  async (cli, commands) => {
    const { sim, project } = await terraformProject(cli);
    const replaced = ["element_login_banner.notice", "element_cluster_admin_allowlist.only"];
    const configuration = (fails) =>
      banner("notice", {}, CREATE_FIRST) +
      resource("cluster_admin_allowlist", "only", { usernames: "[]" }, CREATE_FIRST) +
      step("last", fails, `depends_on = [${replaced}]`);
    await project.expect(0, APPLY, configuration(false));
    await project.expect(1, `${APPLY} -replace=${replaced.join(" -replace=")}`, configuration(true));
    expect(deposedIn(project).sort()).toEqual(["notice", "only"]);
    project.write(configuration(false));
    for (const command of commands) await project.expect(0, command);
    await project.check(0);
    expect([deposedIn(project), sim.writes.length, sim.banner.banner]).toEqual([[], 1, "Keep out"]);
  },
);

test("a banner that is deposed by a replacement which fails part-way, or fails before its create, is kept too", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  project.write('provider "element" { retry_seconds = 0 }', "provider.tf");
  const configuration = (text) =>
    `resource "terraform_data" "text" { input = "${text}" }\n${banner("notice", { banner: "terraform_data.text.output" }, CREATE_FIRST)}`;
  const replace = `${APPLY} -replace=element_login_banner.notice`;
  await project.expect(0, APPLY, configuration("One"));
  sim.fail({ kind: "reset", method: "SetLoginBanner", applied: true });
  await project.expect(1, replace, configuration("Two"));
  expect(deposedIn(project)).toEqual(["notice"]);
  await project.apply();

  await project.expect(1, replace, configuration("x".repeat(5000)));
  await refused(scene, configuration("Two"), /deposed object, forget it with `terraform state rm/);
  await project.expect(0, "state rm element_login_banner.notice");
  await project.apply();
  expect(sim.writes.map(({ params }) => params.banner)).not.toContain("");
});

test("of two resources that state has for one object, one can go, and the object stays", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  await project.expect(0, APPLY, banner("old") + admin("old"));
  await project.expect(0, "import element_login_banner.new login-banner", banner("new") + admin("new"));
  await project.expect(0, "import element_cluster_admin.new joe");
  await refused(scene, undefined, /Two resources in state .* `terraform state rm/);
  await project.expect(0, "state rm element_cluster_admin.old");

  project.write(ENCRYPTED_PLANS, "encryption.tf");
  await project.expect(0, "plan -out=saved");
  await refused(scene, undefined, /cannot read the saved plan.* without a saved plan/, "saved");
  await project.apply();
  expect([sim.writes, project.instances().map(({ name }) => name)]).toEqual([[], ["new", "new"]]);
});
