import { type Connection, connectionSchema, type SettingName } from "../client/connection";
import { ElementError, quote } from "../client/errors";
import { isJsonObject } from "../client/methods";
import { didYouMean } from "../util/suggest";
import { UNKNOWN } from "../util/json";

/** Where settings come from: stack config or the command line's flags, and then the environment. */
export interface Sources {
  kind: "config" | "flags";
  get(name: SettingName | "clusters"): unknown;
  env: Record<string, string | undefined>;
}

/** The inputs by which a resource or a lookup picks its cluster. */
export interface Target {
  cluster?: unknown;
  connection?: unknown;
}

interface Found {
  value?: unknown;
  /** Where the value is or, when there is none, where it could be given. */
  origin: string;
}

const NAMES = connectionSchema.keyof().options;

const PROMPT = "the prompt";

const VARIABLES: Partial<Record<SettingName, string[]>> = {
  endpoint: ["ELEMENTSW_SERVER", "SOLIDFIRE_SERVER"],
  username: ["ELEMENTSW_USERNAME", "SOLIDFIRE_USERNAME"],
  password: ["ELEMENTSW_PASSWORD", "SOLIDFIRE_PASSWORD"],
  apiVersion: ["ELEMENTSW_API_VERSION", "SOLIDFIRE_API_VERSION"],
  caCertificate: ["ELEMENTSW_CA_CERTIFICATE"],
  fingerprint: ["ELEMENTSW_FINGERPRINT"],
  insecure: ["ELEMENTSW_INSECURE"],
};

// A pipeline turns a secret that it may not read into an empty variable.
const isSet = (name: SettingName, value: unknown): boolean =>
  value != null && (typeof value !== "string" || (name === "password" ? value : value.trim()) !== "");

export const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function findDefault(name: SettingName, sources: Sources): Found {
  const flag = name === "password" ? PROMPT : `--${flagOf(name)}`;
  const candidates = [
    { value: sources.get(name), origin: sources.kind === "config" ? `element:${name}` : flag },
    ...(VARIABLES[name] ?? []).map((variable) => ({ value: sources.env[variable], origin: variable })),
  ];
  const offered = candidates.slice(0, 2).flatMap(({ origin }) => (origin === PROMPT ? [] : origin));
  return candidates.find(({ value }) => isSet(name, value)) ?? { origin: offered.join(" or ") };
}

function parseJson(value: unknown): unknown {
  try {
    return typeof value === "string" ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

function namedCluster(name: unknown, sources: Sources): { settings: unknown; prefix: string } {
  if (typeof name !== "string") throw new ElementError("cluster must be a name under element:clusters.");
  const clusters = parseJson(sources.get("clusters")) ?? {};
  if (!isJsonObject(clusters)) throw new ElementError("element:clusters must map names to settings.");
  if (Object.hasOwn(clusters, name)) return { settings: clusters[name], prefix: `element:clusters.${name}` };
  const known = Object.keys(clusters).map(quote).join(", ") || "none";
  throw new ElementError(`There is no cluster ${quote(name)} under element:clusters. Known clusters: ${known}.`);
}

function finder({ cluster, connection }: Target, sources: Sources): (name: SettingName) => Found {
  if (cluster == null && connection == null) return (name) => findDefault(name, sources);
  if (cluster != null && connection != null) throw new ElementError("Give either cluster or connection, not both.");
  if (cluster === UNKNOWN || connection === UNKNOWN) return () => ({ value: UNKNOWN, origin: "an unknown input" });

  const { settings, prefix } =
    cluster == null ? { settings: connection, prefix: "connection" } : namedCluster(cluster, sources);
  if (!isJsonObject(settings)) throw new ElementError(`${prefix} must be an object, such as { endpoint: "…" }.`);
  const stray = Object.keys(settings).find((key) => !Object.hasOwn(connectionSchema.shape, key));
  if (stray !== undefined) throw new ElementError(`${prefix}.${stray} is not a setting. ${didYouMean(stray, NAMES)}`);

  return (name) => {
    const origin = `${prefix}.${name}`;
    if (isSet(name, settings[name])) return { value: settings[name], origin };
    if (name !== "username" && name !== "password") return { origin };
    const inherited = findDefault(name, sources);
    return inherited.value === undefined ? { origin: `${origin}, ${inherited.origin}` } : inherited;
  };
}

function parse<Partly extends boolean>(
  find: (name: SettingName) => Found,
  partly: Partly,
): Partly extends true ? Partial<Omit<Connection, "advice">> : Omit<Connection, "advice">;
function parse(find: (name: SettingName) => Found, partly: boolean): object {
  const given = NAMES.map((name) => [name, find(name).value] as const).filter(([, value]) => value !== UNKNOWN);
  const result = (partly ? connectionSchema.partial() : connectionSchema).safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => {
    const { value, origin } = find(path[0] as SettingName);
    return value === undefined
      ? `The cluster's ${String(path[0])} is not set: set ${origin}.`
      : `${origin} ${message}.`;
  });
  throw new ElementError(problems.join(" "));
}

/** Checks the settings that are there, demands none, and returns the cluster's address if it is among them. */
export function addressOf(target: Target, sources: Sources): string | undefined {
  return parse(finder(target, sources), true).endpoint?.address;
}

function passwordAdvice(origin: string): string {
  const lead = `The password came from ${origin}.`;
  if (origin.startsWith("element:")) {
    return `${lead} If you changed that setting since the last \`pulumi up\`, add --run-program: refresh and destroy otherwise use the config which that run saved.`;
  }
  if (origin.startsWith("connection")) {
    return `${lead} Refresh and delete use the connection in the stack's state: run \`pulumi up\`, without --refresh, to store a new one.`;
  }
  return lead;
}

function trustAdvice({ cluster, connection }: Target, { kind }: Sources, fingerprint: string): string {
  if (kind === "flags") return `pass --fingerprint with that value, or its CA with --ca-certificate`;
  if (connection != null) return "set connection.fingerprint to it, or connection.caCertificate to its CA";
  const key = typeof cluster === "string" ? `element:clusters[${quote(cluster)}].fingerprint` : undefined;
  const setting = key ? `--path '${key.replaceAll("'", `'\\''`)}'` : "element:fingerprint";
  return `run \`pulumi config set ${setting} ${fingerprint}\` or give its CA as caCertificate, then add --run-program to a refresh or destroy`;
}

/** Everything needed to reach the target's cluster. */
export function resolveConnection(target: Target, sources: Sources): Connection {
  const find = finder(target, sources);
  const passwordOrigin = find("password").origin;
  return {
    ...parse(find, false),
    advice: {
      passwordOrigin,
      password: passwordAdvice(passwordOrigin),
      trust: (fingerprint) => trustAdvice(target, sources, fingerprint),
    },
  };
}
