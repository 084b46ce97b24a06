// A workspace or a saved plan that meets another cluster's settings.
import { byName, simulator, usernames } from "../../support/fixtures";
import { admin, APPLY, banner, refused, resource, terraformProject, ENCRYPTED_PLANS } from "../../support/hcl";
import { envOf, exec } from "../../support/processes";
import { CLIS } from "../../support/terraformProject";

/** A workspace whose cluster comes from variables, and another cluster that has a banner and an admin of its own. */
async function workspace(configuration) {
  const { sim, project } = await terraformProject();
  const other = await simulator();
  other.banner = { banner: "Theirs", enabled: true };
  other.addAdmin({ username: "owner", access: ["administrator"] });
  const pointAt = ({ endpoint, fingerprint }) =>
    project.write(`endpoint = "${endpoint}"\nfingerprint = "${fingerprint}"\n`, "terraform.tfvars");
  project.write(
    'variable "endpoint" {}\nvariable "fingerprint" {}\nprovider "element" {\n endpoint = var.endpoint\n fingerprint = var.fingerprint\n}\n',
    "provider.tf",
  );
  pointAt(sim);
  await project.expect(0, APPLY, configuration);
  pointAt(other);
  return { sim, project, other, pointAt };
}

test("another cluster's tfvars fail the plan, and a new workspace moves there on purpose", async () => {
  const only = resource("cluster_admin_allowlist", "only", { usernames: "[]", remove_unlisted: true });
  const { sim, project, other } = await workspace(banner("notice") + only);
  await refused({ sim: other, project }, undefined, /endpoint names .* not the cluster .* use a new workspace/);
  await project.expect(0, "workspace new other");
  await project.expect(0, APPLY, banner("notice") + admin("joe"));
  expect([sim.banner.banner, usernames(other)]).toEqual(["Keep out", ["admin", "joe", "owner"]]);
});

test.each(CLIS)("under %s a saved plan creates nothing under another cluster's variables", async (cli) => {
  const { sim, project } = await terraformProject(cli);
  const other = await simulator();
  await project.expect(0, "plan -out=saved", admin("joe") + banner("notice"));
  Object.assign(project.env, envOf(other));
  await refused(
    { sim: other, project },
    undefined,
    /saved plan was made for another cluster.* make a new plan/,
    "saved",
  );
  Object.assign(project.env, envOf(sim));
  for (const command of ["plan -out=saved", "apply saved"]) await project.expect(0, command);
  await project.check(0);
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin", "joe"], "Keep out"]);
});

test("the CLI itself refuses that for a plan that the provider cannot read", async () => {
  const { project } = await terraformProject();
  const other = await simulator();
  await project.expect(0, "plan -out=saved", ENCRYPTED_PLANS + banner("notice"));
  const env = { ...project.env, ...envOf(other) };
  const { code, stderr } = await exec(project.cli, ["apply", "saved"], { cwd: project.folder, env });
  expect([code, stderr, other.writes]).toEqual([1, expect.stringContaining("planned_for"), []]);
});

test("without a refresh, a new address gets no new resource until a refresh has checked it", async () => {
  const { sim, project, other, pointAt } = await workspace(banner("notice"));
  const grown = banner("notice") + admin("joe");
  await refused({ sim: other, project }, grown, /wrong cluster. Run it without -refresh=false/, "-refresh=false");
  sim.replaceCertificate();
  pointAt({ endpoint: byName(sim), fingerprint: sim.fingerprint });
  await project.expect(0, APPLY);
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});
