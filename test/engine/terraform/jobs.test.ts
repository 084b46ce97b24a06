// The manual's pages for each job, with their commands for Terraform.
import { BACKUP } from "../../support/drift";
import { MARK, METADATA, simulator, usernames } from "../../support/fixtures";
import { clustersFileOf, LOGIN, typeCommands } from "../../support/fleet";
import { admin, resource, terraformProject } from "../../support/hcl";
import { blocksIn, commandsIn } from "../../support/manual";
import { CLIS, TerraformProject } from "../../support/terraformProject";

describe.each(CLIS)("under %s", (cli) => {
  test("the guides' commands let one person join and another leave, and repair drift", async () => {
    const sims = { east: await simulator(), west: await simulator() };
    for (const sim of Object.values(sims)) sim.addAdmin({ username: "joe" });
    const project = new TerraformProject(cli, LOGIN);
    async function type(commands, expectedCode = 0) {
      const { cwd, env } = project.terminal();
      const { code, stdout, stderr } = await typeCommands(commands.replaceAll("terraform ", `${cli} `), cwd, env);
      expect([code, stdout + stderr]).toEqual([expectedCode, expect.not.stringContaining(MARK)]);
      return stdout;
    }
    project.write(clustersFileOf(sims), "clusters.yaml");
    const [find, , apply, prove] = commandsIn("joiners-and-leavers.md");
    await type(`npx pulumi-netapp-element import --format hcl --clusters clusters.yaml --out main.tf
      terraform init\n${apply}`);

    const [joiner] = blocksIn("joiners-and-leavers.md", "hcl");
    project.write(joiner.replace("{", "{\n  provider = element.east"), "ann.tf");
    await type(apply + find);
    const blocks = project.read("main.tf").split("\n}\n");
    project.write(blocks.filter((block) => !/joe/i.test(block)).join("\n}\n"));
    await type(apply);
    expect(await type(prove)).toMatch(/east, west: The admin "joe" was removed, and had read\. By "admin"/);
    expect(Object.values(sims).map(usernames)).toEqual([["admin", "email=ann@example.com"], ["admin"]]);

    const ann = sims.east.admin("email=ann@example.com");
    sims.east.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: ann.clusterAdminID, access: ["administrator"] });
    const [repair, check] = commandsIn("being-paged.md")[1].split("\n");
    expect(await type(check, 2)).toMatch(/gained "administrator".* By "backup".* A repair undoes it/);
    await type(`${repair}\n${check}`);
    expect(ann.access).toEqual(["read"]);
  });

  test("drift shows in the attributes that the manual names", async () => {
    const { sim, project } = await terraformProject(cli);
    const signOn = { idp_name: '"corp"', idp_metadata: JSON.stringify(METADATA), enabled: false };
    await project.apply(
      ["joe", "ann", "bob"].map((name) => admin(name, { username: `"${name}"` })).join("") +
        resource("cluster_admin_allowlist", "only", { usernames: '["joe", "ann", "bob"]' }) +
        resource("idp_authentication", "corp", signOn),
    );
    const { password } = sim.admin("ann");
    for (const name of ["ann", "bob"]) sim.removeAdmin(name);
    for (const username of ["ann", "door"]) sim.addAdmin({ username, password });
    sim.admin("joe").password = `${MARK}-theirs`;
    sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "other", idpMetadata: METADATA });
    sim.idpConfigurations[1].enabled = true;

    const plans = (await project.check(2)).stdout.split(/^ {2}# (?=element_)/m);
    const planOf = (name) => plans.find((plan) => plan.split(" ")[0].endsWith(`.${name}`));
    expect(["joe", "ann", "bob", "only", "corp"].map(planOf)).toEqual(
      [/~ password_sent/, /~ findings/, /will be created/, /~ unlisted/, /~ findings/].map(expect.stringMatching),
    );
  });
});
