import { ElementError } from "../../provider/client/errors";
import type { Wording } from "../../provider/client/wording";
import { CONFIG_WORDING } from "../../provider/hosts/pulumi/wording";
import { WORDING as TERRAFORM_WORDING } from "../../provider/hosts/terraform/wording";
import { escapeCommands, quote, quoteAll } from "../../provider/util/quote";
import { PASSWORD_NOTE } from "../clusters/connection";
import { type Connector, mapClusters } from "../clusters/connector";
import { describeDuplicate, findDuplicates } from "../clusters/duplicates";
import { FLEET_FLAGS, type FleetFlags, fleetOf, isFleet } from "../clusters/fleet";
import { formatFlag, Subcommand } from "../command";
import { asFailure, UsageError } from "../errors";
import { checkOutPath, OUT_FLAG, writeResult } from "../io/output";
import { printToStderr } from "../io/standardOutput";
import { adminsOf, buildGraphs, type Options } from "./graph";
import { HCL_PASSWORD, printHcl } from "./hcl";
import { printImportFile } from "./importFile";
import { type Engine, type Inventory, readInventory } from "./inventory";
import { FIRST_PASSWORD, type Program } from "./printer";
import { printTypeScript, TYPESCRIPT_PASSWORD } from "./typescript";
import { printYaml, projectName, YAML_PASSWORD } from "./yaml";

type Flags = FleetFlags & {
  out?: string;
  format: keyof typeof FORMATS;
  allowlist?: true;
  monitor?: true;
  protect: boolean;
};

interface Format {
  print(inventories: Inventory[], options: Options, out: string | undefined): Program;
  /** The words of the engine that the format is for, if that is not Pulumi. */
  wording?: Wording;
  adoptsEndDates?: true;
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

const FORMATS = {
  typescript: {
    print: (inventories, options) => printTypeScript(buildGraphs(inventories, options), options),
    adoptsEndDates: true,
    passwords: inStackConfig(TYPESCRIPT_PASSWORD),
  },
  yaml: {
    print: (inventories, options, out) => printYaml(buildGraphs(inventories, options), options, projectName(out)),
    passwords: inStackConfig(YAML_PASSWORD),
  },
  hcl: {
    print: (inventories, options) => printHcl(buildGraphs(inventories, options)),
    wording: TERRAFORM_WORDING,
    passwords: IN_VARIABLES,
  },
  pulumi: { print: printImportFile },
} satisfies Record<string, Format>;

function formatOf(flags: Flags): Format {
  const format = FORMATS[flags.format];
  if (flags.format !== "pulumi") return format;
  if (!flags.protect)
    throw new UsageError(
      "--no-protect does not go with --format pulumi. Pass --protect=false to `pulumi import` instead.",
    );
  const needsProgram = (["allowlist", "monitor", "clusters", "stack"] as const).find(
    (flag) => flags[flag] !== undefined,
  );
  if (needsProgram)
    throw new UsageError(
      `--${needsProgram} does not go with --format pulumi, because it needs a program. Use --format yaml.`,
    );
  return format;
}

const prefixOf = (name: string | undefined): string => (name === undefined ? "" : `${quote(name)}: `);

/** Reads every cluster. A program that lacked one would look complete, so a single failure fails it all. */
async function readInventories(connectors: Connector[], flags: Flags, engine: Engine): Promise<Inventory[]> {
  const outcomes = await mapClusters(connectors, async (connector) => {
    try {
      return await readInventory(connector, flags.monitor === true, engine);
    } catch (error) {
      if (!isFleet(flags)) throw error;
      return prefixOf(connector.name) + asFailure(error).message;
    }
  });
  const failures = outcomes.filter((outcome) => typeof outcome === "string");
  if (failures.length > 0)
    throw new ElementError(["Nothing was written, because not every cluster could be read.", ...failures].join("\n  "));

  const inventories = outcomes.filter((outcome) => typeof outcome !== "string");
  const nameOf = ({ cluster }: Inventory): string => cluster.label ?? String(cluster.settings.endpoint);
  const [pair] = findDuplicates(inventories, ({ identity }) => identity);
  if (pair) throw new ElementError(describeDuplicate(nameOf(pair[1]), nameOf(pair[0])));
  return inventories;
}

function warnOfGaps(inventory: Inventory, { allowlist }: Options, format: Format): void {
  const warn = (text: string): void => {
    printToStderr(`warning: ${prefixOf(inventory.cluster.label)}${text}`);
  };
  for (const omission of inventory.omissions) warn(omission);
  for (const { name } of inventory.resources.filter(({ canBeListed }) => allowlist && canBeListed === false)) {
    warn(`The allowlist cannot name the admin of the resource ${name}, whose username is garbled.`);
  }
  // A cluster never reveals a password, so a program that adopts a local admin cannot see its password change.
  const names = adminsOf(inventory, "Cluster").map(({ inputs }) => String(inputs.username));
  if (format.passwords && names.length > 0) warn(`No password is declared for ${quoteAll(names)}.`);
}

function explainPasswords({ secrets }: Program, { passwords }: Format, { monitor }: Flags): void {
  if (!passwords) return;
  const effect = monitor ? "Only the monitor sees such a password change." : "A change to such a password goes unseen.";
  printToStderr(`${effect} To declare one, ${passwords.declare}. ${FIRST_PASSWORD}`);
  for (const { key, cluster } of secrets) printToStderr(passwords.supply(key, quote(cluster)));
}

async function run(flags: Flags): Promise<void> {
  const format = formatOf(flags);
  checkOutPath(flags.out);
  const connectors = await fleetOf(flags);
  const options = { protect: flags.protect, allowlist: flags.allowlist === true };
  const engine = { wording: format.wording ?? CONFIG_WORDING, adoptsEndDates: format.adoptsEndDates === true };
  const inventories = await readInventories(connectors, flags, engine);
  const program = format.print(inventories, options, flags.out);
  // In every format, such text stands in double quotes or in a comment.
  writeResult(flags.out, [escapeCommands(program.text)]);

  for (const inventory of inventories) warnOfGaps(inventory, options, format);
  explainPasswords(program, format, flags);
  const count = inventories.flatMap(({ resources }) => resources).length;
  if (flags.out !== undefined) printToStderr(`Wrote ${flags.out}, which adopts ${count} resources.`);
}

export const importCommand = new Subcommand(
  "import",
  "Write a program that adopts clusters as they are. It changes nothing on them.",
  PASSWORD_NOTE,
)
  .addOption(OUT_FLAG)
  .addOption(
    formatFlag(FORMATS, "yaml is a Pulumi.yaml, hcl is for Terraform, and pulumi is for `pulumi import --file`."),
  )
  .option("--allowlist", "Add a ClusterAdminAllowlist of the admins that the program adopts.")
  .option("--monitor", "Add an AccessMonitor that watches from now on.")
  .option("--no-protect", "Leave the protect option off the resources.")
  .addOptions(FLEET_FLAGS)
  .action(run);
