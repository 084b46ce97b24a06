import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { installMirror, terraformCli, variablesForMirror } from "../../dist/tools/terraformCli";
import { cachedPath } from "./cache";
import { CLI, exec, QUICK_START, ROOT } from "./processes";
import { TerraformFolder } from "./terraformFolder";

export const CLIS = ["tofu", "terraform"];

export const REQUIREMENTS = `terraform {
  required_providers {
    element = { source = "terraform.local/local/element" }
  }
}
`;

const LOCK_FILE = ".terraform.lock.hcl";

/** The built provider is installed once, for all tests. */
const INSTALLED = [CLI, join(ROOT, "dist", "terraform", "provider.cjs")].map((file) => readFileSync(file));
const MIRROR = cachedPath("mirror", Buffer.concat(INSTALLED), installMirror);

/** A folder in which one of the real CLIs runs the built provider. */
export class TerraformProject extends TerraformFolder {
  constructor(cli, env = {}) {
    super();
    this.cli = terraformCli(cli);
    const offline = variablesForMirror(MIRROR, this.home);
    this.env = { ...this.env, ...offline, ...QUICK_START, TF_CLI_ARGS: "-no-color", ...env };
  }

  /** A project with these files, in which `init` has run. */
  static async start(cli, env, files) {
    const project = new this(cli, env);
    for (const [name, text] of Object.entries(files)) project.write(text, name);
    await project.expect(0, "init");
    return project;
  }

  /** A project that only requires the provider. All of those share the result of one `init`. */
  static empty(cli, env) {
    const project = new this(cli, env);
    const initialised = cachedPath(`${cli}-init`, MIRROR + project.cli, (folder) => {
      mkdirSync(folder);
      writeFileSync(join(folder, "versions.tf"), REQUIREMENTS);
      execFileSync(project.cli, ["init"], { cwd: folder, env: { ...process.env, ...project.env } });
    });
    for (const name of ["versions.tf", LOCK_FILE]) copyFileSync(join(initialised, name), join(project.folder, name));
    mkdirSync(join(project.folder, ".terraform"));
    symlinkSync(join(initialised, ".terraform", "providers"), join(project.folder, ".terraform", "providers"));
    return project;
  }

  /** For typed commands, which find the CLI on the PATH. */
  terminal(moreVariables) {
    return {
      cwd: this.folder,
      env: { ...this.env, ...moreVariables, PATH: dirname(this.cli) + delimiter + process.env.PATH },
    };
  }

  review(flags, args) {
    return exec(process.execPath, [CLI, "review", ...flags, "--", this.cli, ...args], {
      cwd: this.folder,
      env: this.env,
    });
  }

  reviewScript(flags, script) {
    return exec(process.execPath, [CLI, "review", ...flags, "--", "sh", "-c", script], this.terminal());
  }

  exec(args) {
    return exec(this.cli, args, { cwd: this.folder, env: this.env });
  }
}
