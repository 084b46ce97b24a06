// Where the guard could fail to see that a delete takes what the configuration still declares.
import { join } from "node:path";
import { usernames } from "../../support/fixtures";
import { admin, adopt, alias, APPLY, banner, moved, refused, terraformProject } from "../../support/hcl";
import { pathWithShim } from "../../support/shim";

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
