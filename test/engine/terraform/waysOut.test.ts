// The refusals that only Terraform has. Each test does what the message says, and must arrive.
import { BACKUP } from "../../support/drift";
import { METADATA, usernames } from "../../support/fixtures";
import { admin, adopt, APPLY, refused, resource, terraformProject } from "../../support/hcl";

const source = (value) => `resource "terraform_data" "source" { input = ${value} }\n`;
const SOURCE_FIRST = `${APPLY} -target=terraform_data.source`;

test("an import and a data source wait for settings that are not yet known", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  sim.addAdmin({ username: "joe" });
  const provider = (seconds) =>
    `${source(seconds)}provider "element" { timeout_seconds = terraform_data.source.output }\n`;
  const joe = admin("joe", { password_wo_version: 1 }) + adopt("cluster_admin.joe", "joe");
  await refused(scene, provider(30) + joe, /Apply their source first, with -target/);
  await project.expect(0, SOURCE_FIRST);
  await project.expect(0, APPLY);

  const lookup = (more) => `${provider(31) + joe}data "element_login_banner" "now" { ${more} }`;
  await refused(scene, lookup(""), /Give this block a depends_on/);
  await project.apply(lookup("depends_on = [terraform_data.source]"));
});

test("an allowlist whose names are not yet known removes nobody until their source is applied", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  const only = (usernames) => resource("cluster_admin_allowlist", "only", { usernames, remove_unlisted: true });
  await project.expect(0, APPLY, admin("joe") + only("[]"));
  await refused(
    scene,
    source('["joe"]') + admin("joe") + only("terraform_data.source.output"),
    /apply their source with -target/,
  );
  await project.expect(0, SOURCE_FIRST);
  await project.apply();
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("a list under count loses its first entry through for_each", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  const list = (...names) => admin("all", { count: names.length, username: `${JSON.stringify(names)}[count.index]` });
  await project.expect(0, APPLY, list("ann", "bob"));
  await refused(scene, list("bob"), /use for_each/);
  const move = 'moved {\n from = element_cluster_admin.all[1]\n to = element_cluster_admin.all["bob"]\n}\n';
  await project.apply(admin("all", { for_each: 'toset(["bob"])', username: "each.key" }) + move);
  expect([usernames(sim), sim.writes.length]).toEqual([["admin", "bob"], 1]);
});

test("an admin is replaced under its own name without create_before_destroy", async () => {
  const { sim, project } = await terraformProject();
  const replace = "-replace=element_cluster_admin.joe";
  await project.expect(0, APPLY, admin("joe", {}, "lifecycle { create_before_destroy = true }"));
  expect((await project.expect(1, `${APPLY} ${replace}`)).said).toContain("take out create_before_destroy");
  await project.apply(admin("joe"), replace);
  expect(sim.admin("joe").clusterAdminID).toBe(3);
});

test("one configuration of single sign-on gives way to an adopted one in two applies", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  const sso = (name) =>
    resource("idp_authentication", name, {
      idp_name: `"${name}"`,
      idp_metadata: JSON.stringify(METADATA),
      enabled: false,
    });
  await project.expect(0, APPLY, sso("old"));
  sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "next", idpMetadata: METADATA });
  const next = sso("next") + adopt("idp_authentication.next", "next");
  await refused(scene, next, /use two applies/);
  await project.expect(0, APPLY, "");
  await project.apply(next);
  expect(sim.idpConfigurations).toMatchObject([{ idpName: "next" }]);
});
