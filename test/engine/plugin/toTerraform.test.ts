import { rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { terminalEnv } from "../../support/bareCli";
import { simulator, usernames } from "../../support/fixtures";
import { typeCommands } from "../../support/fleet";
import { folderWith } from "../../support/folder";
import { commandsIn } from "../../support/manual";
import { envOf } from "../../support/processes";
import { TerraformProject } from "../../support/terraformProject";

test("the guide's commands move a cluster from Pulumi to Terraform and back, with no write", async () => {
  const sim = await simulator();
  sim.addAdmin({ username: "joe" });
  sim.banner = { banner: "Keep out", enabled: true };
  const terraform = new TerraformProject("terraform");
  const [folder, env] = [folderWith(), { ...(await terminalEnv()), ...envOf(sim) }];
  const variables = { ...env, ...terraform.env, PATH: `${dirname(terraform.cli)}:${env.PATH}` };
  async function type(commands) {
    const { code, stdout, stderr } = await typeCommands(commands, folder, variables);
    expect({ code, output: stdout + stderr }).toMatchObject({ code: 0 });
  }
  await type(`npx pulumi-netapp-element install-plugin
    npx pulumi-netapp-element import --format yaml --out Pulumi.yaml
    pulumi stack init dev
    pulumi up --yes --skip-preview`);

  const [toTerraform, toPulumi] = commandsIn("terraform.md").slice(-2);
  await type(`${toTerraform}terraform plan -detailed-exitcode\n[ "$(pulumi stack ls --json)" = "[]" ]`);
  rmSync(join(folder, "Pulumi.yaml"));
  // A shell would split or expand these keys.
  const keys = ["group=storage owners", "it's *"];
  writeFileSync(
    join(folder, "more.tf"),
    `resource "terraform_data" "team" { for_each = toset(${JSON.stringify(keys)}) }`,
  );
  await type("terraform apply -auto-approve");
  await type(`${toPulumi}pulumi preview --refresh --expect-no-changes\n[ -z "$(terraform state list)" ]`);
  expect([sim.writes, usernames(sim)]).toEqual([[], ["admin", "joe"]]);
});
