// Where the guard could fail to see that a delete takes what the configuration still declares.
import { join } from "node:path";
import { byName, MARK, simulator, usernames } from "../../support/fixtures";
import { admin, adopt, alias, APPLY, banner, moved, refused, resource, terraformProject } from "../../support/hcl";
import { pathWithShim } from "../../support/shim";
import { CLIS } from "../../support/terraformProject";

/** A workspace that has joe under one alias, and the configuration that gives him to a second alias of that cluster. */
async function movingJoe() {
  const { sim, project } = await terraformProject();
  const providers = alias("a", sim) + alias("b", sim);
  await project.expect(0, APPLY, providers + admin("old", { provider: "element.a" }));
  const renamed = providers + admin("new", { provider: "element.b" });
  return { sim, project, providers, renamed, imported: renamed + adopt("cluster_admin.new", "joe") };
}

test("a move between aliases is seen if node is a shim", async () => {
  const scene = await movingJoe();
  const { sim, project, renamed, imported } = scene;
  project.env.PATH = pathWithShim();
  await refused(scene, imported);
  await project.expect(0, APPLY, renamed + moved("cluster_admin.old", "cluster_admin.new"));
  expect([sim.writes, usernames(sim)]).toEqual([[], ["admin", "joe"]]);
});

test.each([
  ["the temporary folder cannot be used", (project) => ({ TMPDIR: join(project.folder, "main.tf") }), /Set TMPDIR to/],
  [
    "node hides the CLI from the provider",
    () => ({ PATH: pathWithShim('"$1" 99999999 "$3"') }),
    /outside any container/,
  ],
])("if %s, a plan deletes nothing until that is mended", async (_, spoil, advice) => {
  const scene = await movingJoe();
  const { sim, project, providers, imported } = scene;
  const healthy = project.env;
  project.env = { ...healthy, ...spoil(project) };
  await refused(scene, imported, advice);
  await project.expect(0, APPLY, providers + admin("old", { provider: "element.a" }) + banner("notice"));
  await refused(scene, providers + banner("notice"), advice);
  project.env = healthy;
  await project.expect(0, APPLY);
  expect(usernames(sim)).toEqual(["admin"]);
});

test("an alias that pins no certificate is told apart by asking its cluster, and is in doubt without a refresh", async () => {
  const scene = await movingJoe();
  const { sim, project } = scene;
  const west = await simulator();
  const movedTo = (endpoint) =>
    alias("a", sim) + alias("b", { endpoint }, "insecure = true") + admin("new", { provider: "element.b" });
  await refused(scene, movedTo(byName(sim)), /which the configuration still declares/);
  await refused(scene, movedTo(west.endpoint), /cannot tell .* delete in one apply and add/, "-refresh=false");
  await project.expect(0, APPLY);
  expect([usernames(sim), usernames(west)]).toEqual([["admin"], ["admin", "joe"]]);
});

test("an alias whose endpoint is not yet known may be any cluster, so its name moves in two applies", async () => {
  const scene = await movingJoe();
  const { sim, project } = scene;
  const west = await simulator();
  const late = { endpoint: "${terraform_data.west.output.endpoint}", fingerprint: "${terraform_data.west.output.pin}" };
  const withWest = `${alias("a", sim) + alias("b", late) + admin("new", { provider: "element.b" })}
    resource "terraform_data" "west" { input = { endpoint = "${west.endpoint}", pin = "${west.fingerprint}" } }`;
  await refused(scene, withWest, /cannot tell .* delete in one apply and add/);
  for (const configuration of [alias("a", sim), withWest]) await project.expect(0, APPLY, configuration);
  expect([usernames(sim), usernames(west)]).toEqual([["admin"], ["admin", "joe"]]);
});

test("without the cluster's UUID, an import under another address is not taken for another account", async () => {
  const scene = await terraformProject();
  const { sim, project } = scene;
  sim.addAdmin({ username: "svc", password: MARK, access: ["clusterAdmins"] });
  Object.assign(project.env, { ELEMENTSW_USERNAME: "svc", ELEMENTSW_PASSWORD: MARK });
  const second = alias("b", { endpoint: byName(sim) });
  await project.expect(0, APPLY, second + admin("old"));
  const renamed = second + admin("new", { provider: "element.b" });
  await refused(scene, renamed + adopt("cluster_admin.new", "joe"), /cannot tell .* moved {/);
  await project.expect(0, APPLY, renamed + moved("cluster_admin.old", "cluster_admin.new"));

  const only = resource("cluster_admin_allowlist", "only", { usernames: "[]", remove_unlisted: true });
  await project.expect(0, APPLY, renamed + only);
  await refused(scene, undefined, /cannot tell .* the reporting access/);
  sim.admin("svc").access.push("reporting");
  await refused(scene, undefined, /Add the name to the allowlist's usernames/);
});

test.each(CLIS)("under %s an allowlist removes nobody in a plan that leaves resources out", async (cli) => {
  const scene = await terraformProject(cli);
  const { sim, project } = scene;
  const only = (usernames) => resource("cluster_admin_allowlist", "only", { usernames, remove_unlisted: true });
  await project.expect(0, APPLY, admin("joe") + only("[]"));
  await refused(
    scene,
    undefined,
    /admin "joe".* Run it without that flag/,
    "-target=element_cluster_admin_allowlist.only",
  );
  sim.addAdmin({ username: "door" });
  await project.expect(0, APPLY, admin("joe") + only('["joe"]'));
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test.each(CLIS)("under %s a name that is not yet known holds back the deletes on its cluster", async (cli) => {
  const scene = await terraformProject(cli);
  const { sim, project } = scene;
  await project.expect(0, APPLY, admin("old"));
  const renamed = `resource "terraform_data" "name" { input = "joe" }
    ${alias("b", sim) + admin("new", { username: "terraform_data.name.output", provider: "element.b" })}`;
  await refused(scene, renamed, /whose name is not known .* Apply the source of that name first, with -target/);
  const withMove = renamed + moved("cluster_admin.old", "cluster_admin.new");
  await refused(scene, withMove, /delete the admin "joe".* its username. Apply the source of that first/);

  await project.expect(0, `${APPLY} -target=terraform_data.name`, renamed);
  await refused(scene);
  await project.apply(withMove);
  expect(sim.writes).toEqual([]);
});

test.each(CLIS)("under %s a value with a space is not taken for a saved plan where only ps shows it", async (cli) => {
  const { sim, project } = await terraformProject(cli);
  const note = ["-var", "note=two words"];
  await project.expect(0, APPLY, banner("notice"));
  project.write('Object.defineProperty(process, "platform", { value: "darwin" });', "macOs.cjs");
  project.env.NODE_OPTIONS += ` --require "${join(project.folder, "macOs.cjs")}"`;
  await project.expect(0, ["apply", ...note, "-auto-approve"], 'variable "note" {}');
  expect(sim.banner.banner).toBe("");
});

test.each(CLIS)(
  "under %s a targeted apply deletes nothing, though it replaces, and a targeted destroy does",
  async (cli) => {
    const scene = await terraformProject(cli);
    const { sim, project } = scene;
    const target = "-target=element_cluster_admin.old";
    await project.expect(0, APPLY, admin("old", { username: '"ann"' }));
    await project.expect(0, `${APPLY} ${target}`, admin("old"));
    await refused(scene, admin("new"), /leaves resources out.*terraform destroy -target/, target);
    await project.expect(0, `destroy -auto-approve ${target}`);
    expect(sim.admins().map(({ username }) => username)).toEqual(["admin"]);
  },
);
