import {
  ElementError,
  type Inspector,
  quote,
  quoteAll,
  readInventory,
  routeOf,
  sideBySide,
} from "../../provider/inspect";
import { type Command, type Flags, tell, UsageError } from "../command";
import { PASSWORD_NOTE } from "../connection";
import { FLEET_FLAGS, fleetOf, isFleet } from "../fleet";
import { formatNamed, OUT_FLAG, outputOf } from "../output";
import { type AdoptedCluster, type Options, type Program, unwatched } from "./adoption";
import { importFile } from "./importFile";
import { projectName } from "./projectName";
import { TYPESCRIPT_PASSWORD, typescriptProgram } from "./typescript";
import { YAML_PASSWORD, yamlProject } from "./yaml";

interface Format {
  write(clusters: AdoptedCluster[], options: Options, out: string | undefined): Program;
  /** What declares an admin's password, if the format is a program. */
  password?: string;
}

const FORMATS = new Map<string, Format>([
  ["typescript", { write: typescriptProgram, password: TYPESCRIPT_PASSWORD }],
  [
    "yaml",
    { write: (clusters, options, out) => yamlProject(clusters, options, projectName(out)), password: YAML_PASSWORD },
  ],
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
async function readClusters(inspectors: Inspector[], flags: Flags): Promise<AdoptedCluster[]> {
  const outcomes = await sideBySide(inspectors, async (inspector) => {
    try {
      return { ...(await readInventory(inspector, flags.monitor === true)), route: routeOf(inspector) };
    } catch (error) {
      if (!(error instanceof ElementError) || !isFleet(flags)) throw error;
      return prefixOf(inspector.name) + error.message;
    }
  });
  const failures = outcomes.filter((outcome) => typeof outcome === "string");
  if (failures.length > 0)
    throw new ElementError(["Nothing was written, because not every cluster could be read.", ...failures].join("\n  "));

  const clusters = outcomes.filter((outcome) => typeof outcome !== "string");
  const names = new Map<string, string>();
  for (const { identity, route } of clusters) {
    const [name, twin] = [route.name ?? String(route.settings.endpoint), names.get(identity)];
    if (twin !== undefined)
      throw new ElementError(`${quote(twin)} and ${quote(name)} are one cluster. Keep one of the two.`);
    names.set(identity, name);
  }
  return clusters;
}

function warnOfGaps(cluster: AdoptedCluster, { allowlist }: Options, format: Format): void {
  const warn = (text: string): void => {
    tell(`warning: ${prefixOf(cluster.route.name)}${text}`);
  };
  for (const omission of cluster.omissions) warn(omission);
  for (const { name } of cluster.resources.filter(({ canBeListed }) => allowlist && canBeListed === false)) {
    warn(`The allowlist cannot name the admin of the resource ${name}, whose username is garbled.`);
  }
  const names = unwatched(cluster);
  if (format.password && names.length > 0) warn(`The program declares no password for ${quoteAll(names)}.`);
}

function tellOfPasswords({ secrets }: Program, { password }: Format, { monitorFrom }: Options): void {
  if (password === undefined) return;
  const effect = monitorFrom
    ? "Only the monitor sees such a password change."
    : "A change to such a password goes unseen.";
  tell(`${effect} To declare one, run \`pulumi config set --secret <key>\`, and give the admin \`${password}\`.`);
  for (const { key, cluster } of secrets) {
    tell(`Before \`pulumi up\`, store the password that reaches ${quote(cluster)}: pulumi config set --secret ${key}`);
  }
}

export const importCommand: Command = {
  usage: "import",
  summary: "Write a program that adopts clusters as they are. It changes nothing on them.",
  flags: {
    out: OUT_FLAG,
    format: {
      value: "<format>",
      help: "typescript, yaml for a Pulumi.yaml, or pulumi for `pulumi import --file`. Default: typescript.",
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
    const inspectors = await fleetOf(flags);
    const options = {
      protect: !flags["no-protect"],
      allowlist: flags.allowlist === true,
      monitorFrom: flags.monitor ? new Date().toISOString() : undefined,
      usesStackConfig: flags.stack !== undefined,
    };
    const clusters = await readClusters(inspectors, flags);
    const program = format.write(clusters, options, output.path);
    output.write(program.text);

    for (const cluster of clusters) warnOfGaps(cluster, options, format);
    tellOfPasswords(program, format, options);
    const count = clusters.flatMap(({ resources }) => resources).length;
    if (output.path !== undefined) tell(`Wrote ${output.path}, which adopts ${count} resources.`);
  },
};
