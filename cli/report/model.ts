// The access report. Its JSON is a stored format: a later release may add members, and must still read these.
import * as z from "zod";
import { authMethod } from "../../provider/client/objects";
import { SEVERITIES } from "../../provider/cluster/change";
import { isJsonObject } from "../../provider/util/json";
import { findDuplicates } from "../clusters/duplicates";

export const REPORT_VERSION = 1;

/** A list whose check ends at the first wrong item. `z.array` would go on, and keep an issue for each of millions of items. */
function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.custom<unknown[]>(Array.isArray).transform((items, context) => {
    const parsed: z.output<Item>[] = [];
    for (const [index, each] of items.entries()) {
      const result = item.safeParse(each);
      if (!result.success) {
        context.addIssue({ code: "custom", path: [index, ...(result.error.issues[0]?.path ?? [])] });
        return z.NEVER;
      }
      parsed.push(result.data);
    }
    return parsed;
  });
}

const texts = listOf(z.string());
/** `z.record` too would keep an issue for each wrong member. */
const textsByKey = z.custom<Record<string, string>>(
  (value) => isJsonObject(value) && Object.values(value).every((each) => typeof each === "string"),
);
const time = z.iso.datetime({ offset: true });

/** A part that was not read is null, and `notRead` says why. */
const part = <Schema extends z.ZodType>(schema: Schema): z.ZodDefault<z.ZodNullable<Schema>> =>
  schema.nullable().default(null);

const sightings = z.object({
  lastSeen: time,
  calls: z.int(),
  addresses: texts,
  hasMoreAddresses: z.boolean().optional(),
});

const usage = sightings.extend({ changesThings: z.boolean() });

const period = z.object({ from: time, to: time });

const account = z.object({
  username: z.string(),
  authMethod: z
    .string()
    .trim()
    .transform((method) => authMethod.parse(method)),
  access: texts,
  clusterAdminId: z.int(),
  marks: texts.default([]),
  /** The attribute of that name, if it is a time. */
  expiresAt: z.string().optional(),
  /** Only those that the report was asked for. */
  attributes: z.record(z.string(), z.unknown()).optional(),
  /** Null if syslog has not seen it, and absent if no syslog was read. */
  usage: usage.nullable().optional(),
  /** The logins that did no more than ask for the API's version, as a check of the password does. */
  passwordChecks: sightings.optional(),
});

const author = { actor: z.string().optional(), ip: z.string().optional(), time: time.optional() };

const change = z.object({
  origin: z.literal("log").optional(),
  severity: z.enum(SEVERITIES).optional(),
  cluster: z.string().optional(),
  text: z.string(),
  account: z.string().optional(),
  ...author,
  eventId: z.number().optional(),
  method: z.string(),
  user: z.string().optional(),
  admin: z.string().optional(),
});

const cluster = z.object({
  name: z.string(),
  endpoint: z.string(),
  /** The other entries of the fleet that lead to this cluster. */
  otherNames: texts.optional(),
  error: z.string().optional(),
  uuid: z.string().optional(),
  fingerprint: z.string().optional(),
  readAs: z.string().optional(),
  /** How far its clock is ahead of the reporting machine's, if they disagree. */
  clockSkewSeconds: z.number().optional(),
  notRead: textsByKey.default({}),
  /** The parts in `notRead` that the cluster does not have, so that nothing there has gone unseen. */
  unsupported: texts.optional(),
  admins: part(listOf(account)),
  /** With `--user`, the other accounts that are groups or may be. The user may be a member. */
  groups: listOf(account).optional(),
  sessions: part(
    listOf(z.object({ username: z.string(), authMethod: z.string(), access: texts, since: time.optional() })),
  ),
  ldap: part(z.looseObject({ enabled: z.boolean(), serverURIs: texts })),
  singleSignOn: part(listOf(z.object({ idpName: z.string(), enabled: z.boolean(), metadataDigest: z.string() }))),
  banner: part(z.object({ enabled: z.boolean(), banner: z.string() })),
  ssh: part(z.object({ enabled: z.boolean(), timeRemaining: z.string().optional() })),
  remoteLogging: part(texts),
  /** Null if the syslog that was read has no line of this cluster. */
  syslog: period
    .extend({
      holes: listOf(period),
      nodes: texts,
      /** Set if some lines that may be this cluster's could not be read. None of them is later than this. */
      unreadUntil: time.optional(),
    })
    .nullable()
    .optional(),
  otherUsers: listOf(z.object({ username: z.string(), ...usage.shape })).optional(),
  /** Set if `otherUsers` leaves out some callers, because there are too many or their names may be mistyped passwords. */
  hasMoreUsers: z.boolean().optional(),
  /** The entry without a username has all the names that are no account's. */
  failedLogins: listOf(
    sightings.omit({ calls: true }).extend({ username: z.string().optional(), count: z.int() }),
  ).optional(),
  changes: part(listOf(change)),
  /** Set in a comparison if the logs lack events of the time whose changes it lists. */
  mayMissChanges: z.boolean().optional(),
  /** How many changes `--user` has left out although they may concern the user, because the log gives only an ID. */
  unnamedChanges: z.int().optional(),
  log: part(
    z.object({
      isEmpty: z.boolean(),
      isWhole: z.boolean(),
      reachesBackTo: time.optional(),
      hours: z.number().optional(),
      newestEventId: z.number().optional(),
    }),
  ),
});

/** A sentence about a cluster, an account, or both. */
const remark = z.object({
  kind: z.string(),
  cluster: z.string().optional(),
  username: z.string().optional(),
  text: z.string(),
});

const difference = remark.extend({
  cluster: z.string(),
  /** The logs may not give the ID of an account that came and went. */
  account: account.partial({ clusterAdminId: true }).optional(),
  setting: z.string().optional(),
  ...author,
});

export const reportSchema = z.object({
  version: z.literal(REPORT_VERSION),
  takenAt: time,
  providerVersion: z.string().optional(),
  unreadClusters: texts.default([]),
  filter: z.object({ user: z.string().optional(), since: time.optional() }).optional(),
  attributes: texts.optional(),
  syslog: z.object({ paths: texts, dormantDays: z.int(), warnings: texts }).optional(),
  findings: listOf(remark).default([]),
  comparison: z
    .object({
      takenAt: time,
      file: z.string().optional(),
      sha256: z.string().optional(),
      differences: listOf(difference),
    })
    .optional(),
  clusters: listOf(cluster),
});

export type Report = z.output<typeof reportSchema>;
export type ClusterReport = z.output<typeof cluster>;
export type ReportedAccount = z.output<typeof account>;
export type Sightings = z.output<typeof sightings>;
export type Usage = z.output<typeof usage>;
export type LoggedChange = z.output<typeof change>;
export type Finding = z.output<typeof remark>;
export type Difference = z.output<typeof difference>;
export type DifferingAccount = NonNullable<Difference["account"]>;

/** The ways into a cluster other than its accounts, each with what a sentence calls it. */
export const SETTINGS = {
  ldap: "LDAP",
  singleSignOn: "Single sign-on",
  banner: "The login banner",
  ssh: "Cluster SSH",
  remoteLogging: "Remote logging",
} as const;

export type Setting = keyof typeof SETTINGS;

export const SETTING_NAMES = Object.keys(SETTINGS) as Setting[];

/** A cluster of which nothing is known, so that each part has its default. */
export const unreadCluster = (entry: Pick<ClusterReport, "name" | "endpoint">, error: string): ClusterReport =>
  cluster.parse({ ...entry, error });

/** A time of the reporting machine's, by the cluster's clock and in milliseconds since 1970. */
export const timeOn = ({ clockSkewSeconds = 0 }: ClusterReport, time: string): number =>
  Date.parse(time) + clockSkewSeconds * 1000;

/** The parts that the cluster has, or may have, and that were not read. */
export const unseenParts = ({ notRead, unsupported = [] }: ClusterReport): string[] =>
  Object.keys(notRead).filter((name) => !unsupported.includes(name));

/** Where several entries lead to one cluster, keeps the entry that has read the most, and gives it the names of the others. */
export function withoutDuplicates(clusters: ClusterReport[]): ClusterReport[] {
  const gaps = ({ notRead }: ClusterReport): number => Object.keys(notRead).length;
  const duplicates = findDuplicates(
    clusters.toSorted((a, b) => gaps(a) - gaps(b)),
    ({ uuid, endpoint, admins }) => (admins ? { uuid, address: endpoint } : undefined),
  );
  for (const [duplicate, kept] of duplicates) (kept.otherNames ??= []).push(duplicate.name);
  return clusters.filter((cluster) => !duplicates.has(cluster));
}
