import { offlineVariables, terraformCli } from "../../dist/tools/terraformCli";
import { exec } from "./processes";
import { TerraformFolder } from "./terraformFolder";

export const CLIS = ["tofu", "terraform"];

export const REQUIREMENTS = `terraform {
  required_providers {
    element = { source = "terraform.local/local/element" }
  }
}
`;

/** A folder in which one of the real CLIs runs the built provider. */
export class TerraformProject extends TerraformFolder {
  constructor(cli, env = {}) {
    super();
    this.cli = terraformCli(cli);
    // The extra roots would only slow each start down.
    this.env = {
      ...this.env,
      ...offlineVariables(this.home),
      TF_CLI_ARGS: "-no-color",
      NODE_EXTRA_CA_CERTS: "",
      GOGC: "800",
      ...env,
    };
  }

  static async start(cli, env, files = { "versions.tf": REQUIREMENTS }) {
    const project = new TerraformProject(cli, env);
    for (const [name, text] of Object.entries(files)) project.write(text, name);
    await project.expect(0, "init");
    return project;
  }

  exec(args) {
    return exec(this.cli, args, { cwd: this.folder, env: this.env });
  }
}
