// Whatever state a run leaves, a later run must lead on from it.
import { byName, usernames } from "../../support/fixtures";
import { admin, adopt, alias, APPLY, banner, refused, terraformProject } from "../../support/hcl";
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
  const leavers = admin("leavers", { count: 25, username: '"leaver${count.index}"', verify_password: false });
  await project.expect(0, APPLY, leavers);
  sim.addAdmin({ username: "joe" });
  const { diagnostics } = await project.expect(1, APPLY, admin("joe"));
  expect(diagnostics.map(({ text }) => text)).toEqual([expect.stringContaining('already has an admin "joe"')]);
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});
