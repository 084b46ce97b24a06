// Which clusters a command works on.
import { Option } from "commander";
import { ElementError } from "../../provider/client/errors";
import { SettingError } from "../../provider/cluster/errors";
import { endpointVariable } from "../../provider/cluster/settings/resolve";
import { FileError, nameOfFile } from "../../provider/util/files";
import { isJsonObject, tryParseJson } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";
import { asFailure, UsageError } from "../errors";
import { prompt, promptPassword } from "../io/prompt";
import { printToStderr } from "../io/standardOutput";
import { readClustersFile } from "./clustersFile";
import { CONNECTION_FLAGS, type ConnectionFlags, withCertificateText } from "./connection";
import { Connector, type Logger } from "./connector";
import { readSavedClusters, type SavedCluster } from "./savedClusters";
import { type SettingsSource, toSources } from "./settingsSource";
import { readStackConfig } from "./stackConfig";

export type FleetFlags = ConnectionFlags & { clusters?: string; stack?: string };

/** The flags that are for a single cluster. */
const ONE_CLUSTER = ["endpoint", "name", "fingerprint", "probe"];

export const FLEET_FLAGS = [
  new Option("--clusters <file>", "Work on the clusters in this JSON or YAML file. - is standard input.").conflicts([
    "stack",
    ...ONE_CLUSTER,
  ]),
  new Option("--stack <name>", "Work on the clusters in this Pulumi stack's config and state.").conflicts(ONE_CLUSTER),
  new Option("--name <name>", "What to call the one cluster. Default: its address."),
  ...CONNECTION_FLAGS,
];

export const isFleet = (flags: FleetFlags): boolean => flags.clusters !== undefined || flags.stack !== undefined;

/** What is wrong with a cluster's settings, if anything is. */
function settingsErrorOf(source: SettingsSource): ElementError | undefined {
  try {
    const { endpoint } = new Connector(source).settings;
    return endpoint ? undefined : new ElementError(`The cluster ${quote(source.entry?.name ?? "")} has no endpoint.`);
  } catch (error) {
    return asFailure(error);
  }
}

const addressOf = (source: SettingsSource): string | undefined => new Connector(source).settings.endpoint?.address;

function sourcesInFile(path: string, base: SettingsSource): SettingsSource[] {
  return readClustersFile(path).map(({ name, settings, lineOf }) => {
    const source = { ...base, entry: { name, settings } };
    const fault = settingsErrorOf(source);
    if (fault === undefined) return source;
    const setting = fault instanceof SettingError ? fault.key : undefined;
    throw new FileError(`${nameOfFile(path)}, line ${lineOf(setting)}: ${fault.message}`);
  });
}

/** Warns if a variable names a cluster that will not be read, because the stack may have resources there. */
function warnOfLeftOut(defaultSource: SettingsSource, addresses: (string | undefined)[]): void {
  const variable = endpointVariable({}, toSources(defaultSource));
  const address = settingsErrorOf(defaultSource) === undefined ? addressOf(defaultSource) : undefined;
  if (variable === undefined || addresses.includes(address)) return;
  printToStderr(
    `warning: The cluster that ${variable} names is left out, because the stack's config does not name it. If it is the stack's, set element:endpoint.`,
  );
}

/** Adds the saved clusters that are not among the sources yet. One whose name is taken goes by its address. */
function withSaved(sources: SettingsSource[], saved: SavedCluster[], base: SettingsSource): SettingsSource[] {
  const all = [...sources];
  const addresses = new Set(sources.map(addressOf));
  for (const { name, settings, inheritsConfig } of saved) {
    const entry = { name, settings, isSaved: true };
    const source = { ...base, config: inheritsConfig ? base.config : undefined, entry };
    const address = addressOf(source);
    if (address === undefined || addresses.has(address)) continue;
    if (all.some((other) => other.entry?.name === name)) entry.name = address;
    addresses.add(address);
    all.push(source);
  }
  return all;
}

async function sourcesInStack(stack: string, base: SettingsSource): Promise<SettingsSource[]> {
  const config = await readStackConfig(stack);
  const clusters = typeof config.clusters === "string" ? tryParseJson(config.clusters) : (config.clusters ?? {});
  if (!isJsonObject(clusters)) throw new ElementError("element:clusters must map names to settings.");
  const defaultSource = { ...base, config };
  const inConfig = Object.entries(clusters).map(([name, settings]) => ({
    ...defaultSource,
    entry: { name, settings },
  }));
  const fault = inConfig.map(settingsErrorOf).find(Boolean);
  if (fault) throw fault;

  const named = withSaved(inConfig, await readSavedClusters(stack), defaultSource);
  // The shell may hold another cluster's variables, and the stack's login must not go there.
  const address = addressOf(named.length > 0 ? { ...defaultSource, env: {} } : defaultSource);
  if (address === undefined && named.length > 0) warnOfLeftOut(defaultSource, named.map(addressOf));
  if (address !== undefined)
    return named.some((source) => addressOf(source) === address) ? named : [defaultSource, ...named];
  if (named.length > 0) return named;
  throw new ElementError(
    `The stack ${quote(stack)} has neither element:endpoint nor element:clusters in its config, and no cluster in its state. If its program names the clusters, run \`pulumi up\` first, or use --clusters.`,
  );
}

/** A report tells its clusters apart by their names. */
function markSharedNames(sources: SettingsSource[]): SettingsSource[] {
  const names = sources.map((source) => new Connector(source).name);
  const counts = new Map<string | undefined, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return sources.map((source, index) => ({ ...source, sharesName: counts.get(names[index]) !== 1 }));
}

/** A connector for each cluster that the flags name. On a terminal it asks, once, for the credentials that some lack. */
export async function fleetOf(flags: FleetFlags, logger?: Logger): Promise<Connector[]> {
  if (flags.clusters === "") throw new UsageError("--clusters needs the name of a file.");
  if (flags.stack === "") throw new UsageError("--stack needs the name of a stack.");
  const base: SettingsSource = { flags: withCertificateText(flags), env: process.env };
  let sources = [base];
  if (flags.clusters !== undefined) sources = sourcesInFile(flags.clusters, base);
  if (flags.stack !== undefined) sources = await sourcesInStack(flags.stack, base);
  if (isFleet(flags)) sources = markSharedNames(sources);

  const connectors = (): Connector[] => sources.map((source) => new Connector(source, logger));
  if (!process.stdin.isTTY) return connectors();
  const reachable = (): Connector["settings"][] =>
    connectors().flatMap(({ settings }) => (settings.endpoint ? settings : []));
  // All sources share these flags.
  if (isFleet(flags) && reachable().some(({ username }) => !username)) base.flags.username = await prompt("Username");
  if (reachable().some(({ username, password }) => username && !password)) base.flags.password = await promptPassword();
  return connectors();
}
