import { type Connection, connectionSchema, type SettingName } from "../../client/connection";
import { ElementError } from "../../client/errors";
import type { Wording } from "../../client/wording";
import { isJsonObject, tryParseJson, UNKNOWN } from "../../util/json";
import { quote, quoteAll } from "../../util/quote";
import { nearMiss, unknownKey } from "../../util/suggest";
import { SettingError } from "../errors";
import { isPassword, PASSWORD_PROMPT, SETTING_NAMES, type Sources, type Target, variablesOf } from "./sources";

interface Found {
  value?: unknown;
  /** Where the value is or, when there is none, where it could be given. */
  origin: string;
  isVariable?: boolean;
}

type Finder = (name: SettingName) => Found;

export type PartialSettings = Partial<Omit<Connection, "advice" | "wording">>;

const partialSchema = connectionSchema.partial();

const isEmpty = (name: SettingName, value: unknown): boolean =>
  typeof value === "string" && (isPassword(name) ? value : value.trim()) === "";

// A pipeline turns a secret that it may not read into an empty variable, and a plan must work there.
const isSet = (name: SettingName, value: unknown): boolean => value != null && !isEmpty(name, value);

/** A value may be empty because a lookup found nothing. The value from the next place may then be meant for another cluster. */
const standInRefusal = (name: SettingName, emptyOrigin: string, standIn: Found): SettingError =>
  new SettingError(
    `${emptyOrigin} is empty, and ${standIn.origin} would take its place. Give it a value, or take it out to use ${standIn.origin}.`,
    name,
  );

/** A plan may run with empty settings, except for the endpoint, which says which cluster the plan is for. */
function rejectEmptyEndpoint(value: unknown, origin: string): void {
  if (isEmpty("endpoint", value))
    throw new SettingError(`${origin} is empty. Give it the cluster's address.`, "endpoint");
}

/** These are one choice, so they come from one source. A stray variable must not outrank what is written down. */
export const TRUST_SETTINGS: SettingName[] = ["fingerprint", "caCertificate", "insecure"];

/** Whether a value says whom to trust. `insecure: false` only rules one way out. */
const choosesTrust = (name: SettingName, value: unknown): boolean =>
  isSet(name, value) && (name !== "insecure" || connectionSchema.shape.insecure.safeParse(value).data !== false);

/**
 * Fails if a setting's variable is not set, but one with a very similar name is. Otherwise the setting would come from the next
 * place, which may name another cluster.
 */
function rejectMisspeltVariable(name: SettingName, env: Sources["env"]): void {
  const [variable] = variablesOf(name);
  if (variable === undefined) return;
  // A name that ends in a number is not a misspelling. Users tell several clusters apart in that way.
  const misspelt = Object.keys(env).find(
    (key) => /^ELEMENT\w{4,}\D$/i.test(key) && key !== variable && env[key] && nearMiss(key, [variable]),
  );
  if (misspelt) {
    throw new ElementError(`The environment variable ${misspelt} is not a setting. Did you mean "${variable}"?`);
  }
}

/** The places that may give a setting of the default connection, in order. The first is what is written down. */
const placesOf = (name: SettingName, sources: Sources): Found[] => [
  { value: sources.get(name), origin: sources.wording.setting(name) },
  ...variablesOf(name).map((variable) => ({ value: sources.env[variable], origin: variable, isVariable: true })),
];

/** Fails if this place gives the setting only because one that outranks it is empty. */
function rejectStandIn(name: SettingName, found: Found, outranking: Found[], sources: Sources): void {
  const empty = outranking.find(({ value }) => isEmpty(name, value));
  if (empty) throw standInRefusal(name, empty.origin, found);
  if (!TRUST_SETTINGS.includes(name) || !choosesTrust(name, found.value)) return;
  const emptyTrust = TRUST_SETTINGS.find((each) => isEmpty(each, sources.get(each)));
  if (emptyTrust) throw standInRefusal(emptyTrust, sources.wording.setting(emptyTrust), found);
}

function findDefault(name: SettingName, sources: Sources): Found {
  if (TRUST_SETTINGS.includes(name) && TRUST_SETTINGS.some((each) => choosesTrust(each, sources.get(each)))) {
    const value = sources.get(name);
    return { value: isSet(name, value) ? value : undefined, origin: sources.wording.setting(name) };
  }
  if (name === "endpoint") rejectEmptyEndpoint(sources.get(name), sources.wording.setting(name));
  const places = placesOf(name, sources);
  const preferred = places.slice(0, 2);
  if (!preferred.some(({ value }) => isSet(name, value))) rejectMisspeltVariable(name, sources.env);
  const found = places.find(({ value }) => isSet(name, value));
  if (found) {
    rejectStandIn(name, found, places.slice(0, places.indexOf(found)), sources);
    return found;
  }
  const origins = preferred.map(({ origin }) => origin).filter((origin) => origin !== PASSWORD_PROMPT);
  return { origin: origins.join(" or ") };
}

function namedCluster(name: unknown, sources: Sources): { settings: unknown; prefix: string } {
  const label = sources.wording.setting("clusters");
  if (typeof name !== "string") throw new ElementError(`cluster must be a name under ${label}.`);
  const given = sources.get("clusters") ?? {};
  const clusters = typeof given === "string" ? tryParseJson(given) : given;
  if (!isJsonObject(clusters)) throw new ElementError(`${label} must map names to settings.`);
  if (Object.hasOwn(clusters, name)) return { settings: clusters[name], prefix: `${label}.${name}` };
  const known = quoteAll(Object.keys(clusters)) || "none";
  throw new ElementError(`There is no cluster ${quote(name)} under ${label}. Known clusters: ${known}.`);
}

function finderFor({ cluster, connection }: Target, sources: Sources): Finder {
  if (sources.misspeltKey !== undefined) throw new ElementError(sources.misspeltKey);
  if (cluster == null && connection == null) return (name) => findDefault(name, sources);
  if (cluster != null && connection != null) throw new ElementError("Give either cluster or connection, not both.");
  if (cluster === UNKNOWN || connection === UNKNOWN) return () => ({ value: UNKNOWN, origin: "an unknown input" });

  const { settings, prefix } =
    cluster == null ? { settings: connection, prefix: "connection" } : namedCluster(cluster, sources);
  if (!isJsonObject(settings)) throw new ElementError(`${prefix} must be an object, such as { endpoint: "…" }.`);
  const stray = Object.keys(settings).find((key) => !Object.hasOwn(connectionSchema.shape, key));
  if (stray !== undefined) {
    throw new SettingError(`${prefix}.${unknownKey(stray, settings[stray], "a setting", SETTING_NAMES)}`, stray);
  }
  rejectEmptyEndpoint(settings.endpoint, `${prefix}.endpoint`);

  return (name) => {
    const origin = `${prefix}.${name}`;
    if (isSet(name, settings[name])) return { value: settings[name], origin };
    // The default connection's previous password is of no use to a cluster that has a password of its own.
    const sharesPassword = !isSet("password", settings.password);
    if (name !== "username" && !(isPassword(name) && sharesPassword)) return { origin };
    const inherited = findDefault(name, sources);
    if (inherited.value === undefined) return { origin: `${origin}, ${inherited.origin}` };
    if (isEmpty(name, settings[name])) throw standInRefusal(name, origin, inherited);
    return inherited;
  };
}

function parse<Schema extends typeof connectionSchema | typeof partialSchema>(
  schema: Schema,
  find: Finder,
  wording: Wording,
): Schema["_zod"]["output"] {
  const given = SETTING_NAMES.map((name) => [name, find(name).value] as const).filter(([, value]) => value !== UNKNOWN);
  // Only the passwords' type has no message of its own.
  const result = schema.safeParse(Object.fromEntries(given), {
    error: () => `must be text${wording.mistypedPassword}`,
  });
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => {
    const name = path[0] as SettingName;
    const { value, origin } = find(name);
    return value === undefined ? `The cluster's ${name} is not set: set ${origin}.` : `${origin} ${message}.`;
  });
  throw new SettingError(problems.join(" "), String(result.error.issues[0]?.path[0]));
}

/** The settings that the target has so far. Each is checked, and none is demanded. */
export const partialSettings = (target: Target, sources: Sources): PartialSettings =>
  parse(partialSchema, finderFor(target, sources), sources.wording);

/** Where the target's trust settings come from. There is no answer if a plan does not know them yet. */
export function trustSource(target: Target, sources: Sources): "variables" | "written" | undefined {
  const found = TRUST_SETTINGS.map(finderFor(target, sources));
  if (found.some(({ value }) => value === UNKNOWN)) return undefined;
  return found.some(({ isVariable }) => isVariable) ? "variables" : "written";
}

/** Says which setting decides whether the target's certificate is trusted. */
export function trustOrigin(target: Target, sources: Sources): string {
  const find = finderFor(target, sources);
  const [fingerprint, ca] = [find("fingerprint"), find("caCertificate")];
  if (fingerprint.value !== undefined) return `The pinned fingerprint came from ${fingerprint.origin}.`;
  return ca.value === undefined ? "Neither a fingerprint nor a CA is set." : `The CA came from ${ca.origin}.`;
}

/** Everything that is needed to reach the target's cluster. */
export function resolveConnection(target: Target, sources: Sources): Connection {
  const find = finderFor(target, sources);
  const { wording } = sources;
  const passwordOrigin = find("password").origin;
  return {
    ...parse(connectionSchema, find, wording),
    wording,
    advice: {
      trustOrigin: trustOrigin(target, sources),
      passwordOrigin,
      previousPasswordOrigin: find("previousPassword").origin,
      password: `The password came from ${passwordOrigin}.${wording.staleSetting(passwordOrigin)}`,
      trust: (fingerprint) => wording.trust(target, fingerprint),
    },
  };
}

/** The environment variable that the target's endpoint comes from, if it comes from one. */
export function endpointVariable(target: Target, sources: Sources): string | undefined {
  const { origin, isVariable } = finderFor(target, sources)("endpoint");
  return isVariable ? origin : undefined;
}

/** The setting or the variable that the target's endpoint comes from. */
export const endpointOrigin = (target: Target, sources: Sources): string =>
  finderFor(target, sources)("endpoint").origin;
