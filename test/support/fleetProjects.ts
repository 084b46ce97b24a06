// For each host: a project that `import` fills, and the edits that a user then makes to its text.
import { createRequire } from "node:module";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { programFile } from "../../dist/tools/programFile";
import { TerraformProject } from "./terraformProject";
import { typeCommands } from "./fleet";

class FleetProject {
  /** Runs commands as a user types them, and demands that they succeed. */
  type(commands, env) {
    return this.inTerminal(async (terminal) => {
      const result = await typeCommands(commands, terminal.cwd, { ...terminal.env, ...env });
      if (result.code !== 0)
        throw new Error(`${commands} ended with ${result.code}.\n\n${result.stdout}${result.stderr}`);
      return result.stdout;
    });
  }

  /** Replaces some of the program's text, which must be there. */
  edit(pattern, replacement) {
    const text = readFileSync(this.file, "utf8");
    const edited = text.replace(pattern, replacement);
    expect(edited).not.toBe(text);
    writeFileSync(this.file, edited);
  }
}

class PulumiProject extends FleetProject {
  codeForDrift = 7;
  adoption = "pulumi up --stack prod --yes --skip-preview";

  async start(host, fileName) {
    const [{ RealEngine }, { inTerminal }] = [
      await import("./realEngine"),
      await import("../../dist/tools/servedProgram"),
    ];
    const engine = await RealEngine.start(host);
    this.file = join(engine.folder, fileName);
    engine.program = programFile(this.file, createRequire(__filename));
    this.inTerminal = (work) =>
      // A YAML program is run by its own language host.
      inTerminal(engine.stack, ({ cwd, env }) =>
        work({ cwd, env: host === "plugin" ? { ...env, PULUMI_OPTION_CLIENT: "" } : env }),
      );
    // The new stack takes its secrets provider from this file.
    await this.type("cp Pulumi.dev.yaml Pulumi.prod.yaml; pulumi stack init prod");
    return this;
  }

  async setSecret(name, value) {
    await this.type(`pulumi config set --stack prod --secret ${name} ${value}`);
  }
}

class TypeScriptProject extends PulumiProject {
  importFlags = "--out index.ts";

  addJoiner(cluster) {
    const line = `{ name: "joe", username: "email=joe", authMethod: "Idp", access: ["read"], on: ["${cluster}"] },`;
    this.edit("const admins: Admin[] = [", `$&\n  ${line}`);
  }

  removeJoiners() {
    this.edit(/.*"email=joe".*\n/g, "");
  }

  declarePassword(username) {
    const password = `new pulumi.Config().requireSecret("${username}Password")`;
    this.edit(new RegExp(`username: "${username}",`, "g"), `$& password: ${password},`);
  }
}

class YamlProject extends PulumiProject {
  importFlags = "--format yaml --out adopted.yaml && mv adopted.yaml Pulumi.yaml";

  addJoiner(cluster) {
    const properties = "{ username: email=joe, authMethod: Idp, access: [read], acceptEula: true }";
    const resource = `{ type: element:ClusterAdmin, properties: ${properties}, options: { provider: "\${${cluster}Provider}" } }`;
    this.edit(/$/, () => `  ${cluster}Joe: ${resource}\n`);
    this.edit(`        - \${${cluster}Admin.username}\n`, (line) => `${line}        - \${${cluster}Joe.username}\n`);
  }

  removeJoiners() {
    this.edit(/.*[a-z]Joe\b.*\n/g, "");
  }

  declarePassword(username) {
    this.edit(
      new RegExp(` +username: ${username}\n`, "g"),
      (line) => `${line}      password: \${${username}Password}\n`,
    );
  }
}

class HclProject extends FleetProject {
  codeForDrift = 2;
  importFlags = "--format hcl --out main.tf";
  adoption = "terraform init && terraform apply -auto-approve";
  secrets = {};

  constructor() {
    super();
    this.project = new TerraformProject("terraform");
    this.file = join(this.project.folder, "main.tf");
  }

  inTerminal(work) {
    return work(this.project.terminal(this.secrets));
  }

  setSecret(name, value) {
    const isNew = !(`TF_VAR_${name}` in this.secrets);
    this.secrets[`TF_VAR_${name}`] = value;
    if (!isNew)
      this.edit(new RegExp(`(?<=var\\.${name}\n +password_wo_version = )\\d+`, "g"), (version) => Number(version) + 1);
  }

  addJoiner(cluster) {
    const body = `provider = element.${cluster}\nusername = "email=joe"\nauth_method = "Idp"\naccess = ["read"]\naccept_eula = true`;
    this.edit(/$/, `resource "element_cluster_admin" "${cluster}_joe" {\n${body}\n}\n`);
    this.edit(`element_cluster_admin.${cluster}_admin.username,`, `$&\nelement_cluster_admin.${cluster}_joe.username,`);
  }

  removeJoiners() {
    this.edit(/resource "\w+" "\w+_joe" {[^}]*}\n|.*_joe\.username,\n/g, "");
  }

  declarePassword(username) {
    const lines = `\n  password_wo = var.${username}Password\n  password_wo_version = 1\n  verify_password = true`;
    this.edit(new RegExp(`username += "${username}"`, "g"), `$&${lines}`);
    this.edit(/$/, `variable "${username}Password" {\n  ephemeral = true\n}\n`);
  }
}

export function fleetProject(host) {
  if (host === "terraform") return new HclProject();
  return host === "plugin"
    ? new YamlProject().start(host, "Pulumi.yaml")
    : new TypeScriptProject().start(host, "index.ts");
}
