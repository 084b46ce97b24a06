import { usernames } from "../../support/fixtures";
import { admin, resource, terraformProject } from "../../support/hcl";
import { CLIS } from "../../support/terraformProject";

const allowlist = (names) => resource("cluster_admin_allowlist", "only", { usernames: names });

test.each(CLIS)("under %s a saved plan removes a leaver without calling the account unlisted", async (cli) => {
  const { sim, project } = await terraformProject(cli);
  await project.expect(0, "apply -auto-approve", admin("joe") + allowlist("[element_cluster_admin.joe.username]"));
  await project.expect(0, "plan -out=saved", allowlist("[]"));
  expect([(await project.expect(0, "apply -parallelism=1 saved")).said, usernames(sim)]).toEqual(["", ["admin"]]);
});

test.each(CLIS)("under %s an apply tells of drift and of a severe change once", async (cli) => {
  const { sim, project } = await terraformProject(cli);
  await project.expect(0, "apply -auto-approve", admin("joe"));
  sim.admin("joe").access = ["nodes"];
  const root = admin("root", { username: '"root"', access: '["administrator"]' });
  const { diagnostics } = await project.expect(0, "apply -auto-approve", admin("joe") + root);
  expect(diagnostics.map(({ summary }) => summary).sort()).toEqual([
    expect.stringMatching(/^"root" is added with "administrator"/),
    expect.stringMatching(/^The admin "joe": it gained "nodes"/),
  ]);
});

test("the first change that an apply makes is not told of again either", async () => {
  const { sim, project } = await terraformProject();
  await project.expect(0, "apply -auto-approve", admin("joe"));
  sim.admin("joe").access = ["nodes"];
  expect((await project.expect(0, "apply -auto-approve")).diagnostics).toHaveLength(1);
});
