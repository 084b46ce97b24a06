import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RESOURCES } from "../../provider/resources";
import { LEAK } from "./fixtures";
import { folderWith } from "./folder";

const FAULTS =
  /invalid plan|inconsistent (result|final plan)|invalid object|bug in the provider|has a fault|^\s+at .*:\d+:\d+/im;

// A message must take each of these names from the host's wording. A name of one word is also an ordinary word.
const PULUMIS_NAMES = RESOURCES.flatMap(({ kind, meta }) => [kind, ...meta.keys()]).filter((name) =>
  /[A-Z]/.test(name),
);
const FOREIGN_WORDS = new RegExp(
  `pulumi(?!-netapp)|\`up\`|YAML|TypeScript|\\b(stack|program|${PULUMIS_NAMES.join("|")})\\b`,
);

/** The errors and warnings in a CLI's output, each on one line. */
export function diagnosticsIn(output) {
  const blocks = output.split(/^(?=(?:Error|Warning): )/m).slice(1);
  return blocks.map((block) => {
    const [, severity, summary, rest] = /^(\w+): (.*?)\n\n(.*)$/s.exec(`${block}\n\n`);
    const detail = rest
      .split(/^(?:───|Apply complete|Destroy complete|Outputs:|\S+: \w+ing\.\.\.)/m)[0]
      .replace(/^ +(with \S+,|on .* line \d+.*|\d+:.*)\n/gm, "");
    const [, address] = /^ +with (\S+),/.exec(rest) ?? [];
    const line = Number(/^ +on .* line (\d+)/m.exec(rest)?.[1]);
    return { severity, summary, address, line, text: `${summary} ${detail.replace(/\s+/g, " ").trim()}`.trim() };
  });
}

/**
 * A folder with a configuration and its state. A subclass supplies the CLI, as `exec(args)`. Every command is also checked
 * for leaks and faults.
 */
export class TerraformFolder {
  constructor() {
    this.home = folderWith();
    this.folder = join(this.home, "project");
    this.temporary = join(this.home, "tmp");
    for (const folder of [this.folder, this.temporary]) mkdirSync(folder);
    this.env = { TMPDIR: this.temporary };
  }

  write(text, name = "main.tf") {
    writeFileSync(join(this.folder, name), text);
  }

  read(name) {
    const file = join(this.folder, name);
    return existsSync(file) ? readFileSync(file, "utf8") : "";
  }

  async run(command) {
    const args = Array.isArray(command) ? command : command.split(" ");
    const { code, stdout, stderr } = await this.exec(args);
    const output = stdout + stderr;
    const diagnostics = [stdout, stderr].flatMap(diagnosticsIn);
    expect(output).not.toMatch(FAULTS);
    expect(output + this.read("terraform.tfstate") + JSON.stringify(this.privateData())).not.toMatch(LEAK);
    expect(diagnostics.map(({ text }) => text.replace(/"[^"]*"/g, "")).join("\n")).not.toMatch(FOREIGN_WORDS);
    return { code, output, stdout, diagnostics, said: diagnostics.map(({ text }) => text).join("\n") };
  }

  /** Runs a command, with a new configuration if one is given, and demands its exit code. */
  async expect(code, command, configuration) {
    if (configuration !== undefined) this.write(configuration);
    const result = await this.run(command);
    if (result.code !== code) throw new Error(`${command} ended with ${result.code}.\n\n${result.output}`);
    return result;
  }

  /** An apply, which must succeed and settle. */
  async apply(configuration, flags = "") {
    const result = await this.expect(0, `apply -auto-approve ${flags}`.trim(), configuration);
    await this.check(0);
    return result;
  }

  /** The drift check. */
  check(code, configuration) {
    return this.expect(code, "plan -detailed-exitcode", configuration);
  }

  instances() {
    const { resources = [] } = JSON.parse(this.read("terraform.tfstate") || "{}");
    return resources.flatMap(({ name, instances }) => instances.map((instance) => ({ name, ...instance })));
  }

  privateData() {
    return this.instances().map((instance) => Buffer.from(instance.private ?? "", "base64").toString());
  }
}
