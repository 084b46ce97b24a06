import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { secretNames, snakeCase, typeName } from "../../provider/hosts/terraform/names";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { folderWith } from "./folder";

const SECRETS = ["password", "searchBindPassword"];
const ACTIONS = {
  created: "create",
  "updated in-place": "update",
  replaced: "replace",
  destroyed: "delete",
  imported: "import",
};
const HOSTS_OWN = /^(id|cluster_identity|planned_for|\w+_wo|\w+_wo_version)$/;

const camelCase = (name) => name.replace(/_(wo|sent)$/, "").replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
const mapKeys = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [change(key), value]));
const labelOf = (name) => name.replaceAll("=", "--");
const nameOf = (address) => address.replace(/^\w+\./, "").replaceAll("--", "=");

/** In a configuration's JSON, each string is a template. */
const literal = (value) => JSON.parse(JSON.stringify(value).replace(/([$%])\{/g, "$1$1{"));

/** The CLI wraps a diagnostic and puts source code in the middle of it. This gives its words on one line, and then its resource. */
function unwrapped({ severity, summary, text, address }) {
  return `${severity}: ${severity === "Error" ? text : summary}${address ? `\n  with ${address}` : ""}`;
}

/** The action and the changed properties of each resource in a plan's display. */
function changesIn(stdout) {
  const [changes, diffs] = [{}, {}];
  const plan = stdout.split("will perform the following actions:")[1] ?? "";
  for (const [, address, action, body] of plan.matchAll(/^ {2}# (\S+) [^\n]*?be ([a-z -]+)[^\n]*\n(.*?)^ {4}}$/gms)) {
    changes[nameOf(address)] = ACTIONS[action];
    if (ACTIONS[action] !== "update") continue;
    const names = [...body.matchAll(/^ {6}[~+-] (\w+)/gm)].map(([, name]) => name);
    const findings = [...(/findings += \[\n(.*?)]/s.exec(body)?.[1] ?? "").matchAll(/"(\w+)"/g)].map(
      ([, name]) => name,
    );
    diffs[nameOf(address)] = [...names, ...findings]
      .filter((name) => name !== "findings" && !HOSTS_OWN.test(name))
      .map(camelCase);
  }
  return { changes, diffs };
}

/** Runs a story's programs in a `TerraformFolder`, with the interface of the other engines. */
export class TerraformEngine {
  /** Each password so far. Its place here is its version, where a login cannot tell that it is new. */
  passwords = [];

  constructor(project) {
    this.project = project;
  }

  configure(config) {
    this.settings = config;
  }

  setEnv(env) {
    Object.assign(this.project.env, env);
  }

  /** A password comes from an ephemeral variable, as the manual advises. */
  variableFor(password) {
    if (!this.passwords.includes(password)) this.passwords.push(password);
    const version = this.passwords.indexOf(password);
    this.setEnv({ [`TF_VAR_password${version}`]: password });
    return { version, reference: `\${var.password${version}}` };
  }

  argumentsOf(args) {
    const body = mapKeys(literal(unwrapSecrets(args)), snakeCase);
    for (const field of SECRETS.filter((each) => args[each] !== undefined)) {
      const [{ version, reference }, names] = [this.variableFor(args[field]), secretNames(field)];
      delete body[snakeCase(field)];
      body[names.value] = reference;
      if (field !== "password" || args.verifyPassword === false) body[names.version] = version;
    }
    return body;
  }

  configurationOf(program) {
    const { password, clusters, ...settings } = this.settings;
    const provider = { ...this.argumentsOf(settings), password: password && this.variableFor(password).reference };
    const aliases = Object.entries(clusters ?? {}).map(([name, own]) => ({
      ...provider,
      ...this.argumentsOf(own),
      name,
      alias: name,
    }));
    const [resource, imports, moved] = [{}, [], []];
    for (const [name, { kind, args, opts }] of Object.entries(program)) {
      const [type, to] = [typeName(kind), this.addressOf(program, name)];
      const ignored = opts.ignoreChanges?.map((path) =>
        SECRETS.includes(path) ? secretNames(path).value : snakeCase(path),
      );
      (resource[type] ??= {})[labelOf(name)] = {
        ...this.argumentsOf({ ...args, cluster: undefined }),
        provider: args.cluster && `element.${args.cluster}`,
        depends_on: opts.dependsOn?.map((other) => this.addressOf(program, other)),
        lifecycle: { ignore_changes: ignored, prevent_destroy: opts.protect },
      };
      if (opts.import) imports.push({ to, id: literal(opts.import) });
      const olds = (opts.aliases ?? []).map((alias) => `${type}.${labelOf(alias.name)}`);
      moved.push(...olds.filter((from) => from !== to).map((from) => ({ from, to })));
    }
    const variable = Object.fromEntries(
      this.passwords.map((_, version) => [`password${version}`, { ephemeral: true }]),
    );
    const parts = Object.entries({
      provider: { element: clusters ? aliases : provider },
      variable,
      resource,
      import: imports,
      moved,
    });
    return Object.fromEntries(parts.filter(([, part]) => Object.keys(part).length > 0));
  }

  addressOf(program, name) {
    return `${typeName(program[name].kind)}.${labelOf(name)}`;
  }

  write(program) {
    this.project.write(JSON.stringify(this.configurationOf(program), undefined, 2), "main.tf.json");
  }

  /** Runs `review` on a plan without a refresh, unless an option asks for the drift check, an apply, a repair or a text for the shell. */
  review(program, flags, { check, apply, repair, script }) {
    this.write(program);
    if (script) return this.project.reviewScript(flags, script);
    if (apply || repair) return this.project.review(flags, ["apply", "-auto-approve", `-refresh=${repair === true}`]);
    return this.project.review(flags, ["plan", check ? "-detailed-exitcode" : "-refresh=false"]);
  }

  /** The terminal has the CLI under the name `terraform`, and that is OpenTofu's. */
  inTerminal(program, work) {
    this.write(program);
    const bin = folderWith();
    symlinkSync(this.project.cli, join(bin, "terraform"));
    const { cwd, env } = this.project.terminal();
    return work({ cwd, env: { ...env, PATH: bin + delimiter + env.PATH } });
  }

  async run(operation, program, { refresh = false, expectNoChanges, replace = [], parallel = 10 }) {
    this.write(program);
    const flags = [
      `-refresh=${refresh}`,
      `-parallelism=${parallel}`,
      ...replace.map((name) => `-replace=${this.addressOf(program, name)}`),
    ];
    const commands = {
      preview: [["plan", ...flags, ...(expectNoChanges ? ["-detailed-exitcode"] : [])]],
      up: [["apply", "-auto-approve", ...flags]],
      destroy: [["destroy", "-auto-approve", ...flags]],
      // Under Terraform it is the plan that tells of drift.
      refresh: [
        ["apply", "-auto-approve", "-refresh-only"],
        ["plan", "-refresh=false"],
      ],
    };
    const results = [];
    for (const command of commands[operation]) {
      if (results.every(({ code }) => code === 0)) results.push(await this.project.run(command));
    }
    const lines = results.flatMap(({ diagnostics }) => diagnostics).map(unwrapped);
    const { code, stdout, diagnostics } = results.at(-1);
    // A refresh takes two commands, and each of them warns.
    const output = `${results.map((each) => each.output).join("")}\nDiagnostics:\n${[...new Set(lines)].join("\n")}`;
    const failed = diagnostics.flatMap(({ severity, address }) =>
      severity === "Error" && address ? nameOf(address) : [],
    );
    return {
      ok: code === 0,
      isDrift: code === 2,
      output,
      failed,
      ...changesIn(stdout),
    };
  }

  stateFile() {
    return this.project.read("terraform.tfstate");
  }

  state() {
    return this.project.instances().map(({ name, attributes, status }) => {
      const outputs = mapKeys({ ...attributes, attributes: attributes.attributes?.value }, camelCase);
      return { name: nameOf(`type.${name}`), id: attributes.id, outputs, status };
    });
  }
}
