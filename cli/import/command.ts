import { ElementError } from "../../provider/client/errors";
import { quote, quoteAll } from "../../provider/util/quote";
import { PASSWORD_NOTE } from "../clusters/connection";
import type { Connector } from "../clusters/connector";
import { findDuplicates, describeDuplicate } from "../clusters/duplicates";
import { FLEET_FLAGS, fleetOf, isFleet } from "../clusters/fleet";
import { sideBySide } from "../clusters/sideBySide";
import { type Command, type Flags, printToStderr, UsageError } from "../command";
import { formatNamed, OUT_FLAG, outputOf } from "../io/output";
import { type AdoptedCluster, type Options, type Program, unwatched } from "./adoption";
import { exportSettings } from "./exportedSettings";
import { HCL_PASSWORD, hclConfiguration } from "./hcl";
import { importFile } from "./importFile";
import { asDeclared, readInventory } from "./inventory";
import { projectName } from "./projectName";
import { TYPESCRIPT_PASSWORD, typescriptProgram } from "./typescript";
import { YAML_PASSWORD, yamlProject } from "./yaml";

interface Format {
  write(clusters: AdoptedCluster[], options: Options, out: string | undefined): Program;
  /** If the format is a program: how to declare an admin's password, and how to supply one that reaches a cluster. */
  passwords?: { declare: string; supply(key: string, cluster: string): string };
}

const inStackConfig = (property: string): Format["passwords"] => ({
  declare: `run \`pulumi config set --secret <key>\`, and give the admin \`${property}\``,
  supply: (key, cluster) =>
    `Before \`pulumi up\`, store the password that reaches ${cluster}: pulumi config set --secret ${key}`,
});

const IN_VARIABLES: Format["passwords"] = {
  declare: `add an ephemeral variable, and give the admin \`${HCL_PASSWORD}\``,
  supply: (key, cluster) => `Before each plan and apply, put the password that reaches ${cluster} into TF_VAR_${key}.`,
};

const FORMATS = new Map<string, Format>([
  ["typescript", { write: typescriptProgram, passwords: inStackConfig(TYPESCRIPT_PASSWORD) }],
  [
    "yaml",
    {
      write: (clusters, options, out) => yamlProject(clusters, options, projectName(out)),
      passwords: inStackConfig(YAML_PASSWORD),
    },
  ],
  ["hcl", { write: hclConfiguration, passwords: IN_VARIABLES }],
  [
    "pulumi",
    { write: (clusters) => ({ text: `${importFile(clusters.flatMap(({ resources }) => resources))}\n`, secrets: [] }) },
  ],
]);

function formatOf(flags: Flags): Format {
  const name = String(flags.format ?? "typescript");
  const format = formatNamed(name, FORMATS);
  if (name !== "pulumi") return format;
  if (flags["no-protect"])
    throw new UsageError(
      "--no-protect does not go with --format pulumi. Pass --protect=false to `pulumi import` instead.",
    );
  const needsProgram = ["allowlist", "monitor", "clusters", "stack"].find((flag) => flags[flag] !== undefined);
  if (needsProgram)
    throw new UsageError(
      `--${needsProgram} does not go with --format pulumi, because it needs a program. Use --format yaml.`,
    );
  return format;
}

const prefixOf = (name: string | undefined): string => (name === undefined ? "" : `${quote(name)}: `);

/** Reads every cluster. A program that lacked one would look complete, so a single failure fails it all. */
async function readClusters(connectors: Connector[], flags: Flags): Promise<AdoptedCluster[]> {
  const outcomes = await sideBySide(connectors, async (connector) => {
    try {
      return { ...(await readInventory(connector, flags.monitor === true)), route: exportSettings(connector) };
    } catch (error) {
      if (!(error instanceof ElementError) || !isFleet(flags)) throw error;
      return prefixOf(connector.name) + error.message;
    }
  });
  const failures = outcomes.filter((outcome) => typeof outcome === "string");
  if (failures.length > 0)
    throw new ElementError(["Nothing was written, because not every cluster could be read.", ...failures].join("\n  "));

  const clusters = outcomes.filter((outcome) => typeof outcome !== "string");
  const nameOf = ({ route }: AdoptedCluster): string => route.name ?? String(route.settings.endpoint);
  const [pair] = findDuplicates(clusters, ({ identity }) => identity);
  if (pair) throw new ElementError(describeDuplicate(nameOf(pair[1]), nameOf(pair[0])));
  return clusters;
}

function warnOfGaps(cluster: AdoptedCluster, { allowlist }: Options, format: Format): void {
  const warn = (text: string): void => {
    printToStderr(`warning: ${prefixOf(cluster.route.name)}${text}`);
  };
  for (const omission of cluster.omissions) warn(omission(asDeclared));
  for (const { name } of cluster.resources.filter(({ canBeListed }) => allowlist && canBeListed === false)) {
    warn(`The allowlist cannot name the admin of the resource ${name}, whose username is garbled.`);
  }
  const names = unwatched(cluster);
  if (format.passwords && names.length > 0) warn(`No password is declared for ${quoteAll(names)}.`);
}

function explainPasswords({ secrets }: Program, { passwords }: Format, { monitorFrom }: Options): void {
  if (!passwords) return;
  const effect = monitorFrom
    ? "Only the monitor sees such a password change."
    : "A change to such a password goes unseen.";
  printToStderr(`${effect} To declare one, ${passwords.declare}.`);
  for (const { key, cluster } of secrets) printToStderr(passwords.supply(key, quote(cluster)));
}

export const importCommand: Command = {
  usage: "import",
  summary: "Write a program that adopts clusters as they are. It changes nothing on them.",
  flags: {
    out: OUT_FLAG,
    format: {
      value: "<format>",
      help: "typescript, yaml for a Pulumi.yaml, hcl for Terraform, or pulumi for `pulumi import --file`. Default: typescript.",
    },
    allowlist: { help: "Add a ClusterAdminAllowlist of the admins that the program adopts." },
    monitor: { help: "Add an AccessMonitor that watches from now on." },
    "no-protect": { help: "Leave the protect option off the resources." },
    ...FLEET_FLAGS,
  },
  notes: PASSWORD_NOTE,
  maxArguments: 0,

  async run(flags) {
    const format = formatOf(flags);
    const output = outputOf(flags);
    const connectors = await fleetOf(flags);
    const options = {
      protect: !flags["no-protect"],
      allowlist: flags.allowlist === true,
      monitorFrom: flags.monitor ? new Date().toISOString() : undefined,
      usesStackConfig: flags.stack !== undefined,
    };
    const clusters = await readClusters(connectors, flags);
    const program = format.write(clusters, options, output.path);
    output.write([program.text]);

    for (const cluster of clusters) warnOfGaps(cluster, options, format);
    explainPasswords(program, format, options);
    const count = clusters.flatMap(({ resources }) => resources).length;
    if (output.path !== undefined) printToStderr(`Wrote ${output.path}, which adopts ${count} resources.`);
  },
};
