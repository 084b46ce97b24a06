// Whatever state a run leaves, a later run must lead on from it.
import { usernames } from "../../support/fixtures";
import { admin, adopt, APPLY, banner, terraformProject } from "../../support/hcl";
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
