import { offlineVariables, terraformCli } from "../../dist/tools/terraformCli";
import { exec, QUICK_START } from "./processes";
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
    this.env = {
      ...this.env,
      ...offlineVariables(this.home),
      TF_CLI_ARGS: "-no-color",
      ...QUICK_START,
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
