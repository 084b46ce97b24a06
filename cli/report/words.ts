// The sentences that the report's formats, findings and differences share.
import { describeTime } from "../../provider/cluster/whereAndWhen";
import { pluralize } from "../../provider/util/pluralize";
import { escapeControls, escapeInvisible, quote, quoteAll, quoteShort } from "../../provider/util/quote";
import { HOUR_MS } from "../../provider/util/time";
import { describeSpan } from "../clusters/logSpan";
import { PROGRAM_NAME } from "../command";
import {
  type DifferingAccount,
  type ClusterReport,
  type Report,
  type Setting,
  SETTING_NAMES,
  SETTINGS,
  unseenParts,
} from "./model";

const displayWith =
  (escape: (text: string) => string) =>
  (name: string): string =>
    name !== "" && name === name.trim() && !name.startsWith('"') && name === escape(name)
      ? name
      : escapeInvisible(quote(name));

/** A name as it is if it is plain, and otherwise in quotes with escapes, so that it cannot pass for another. */
export const displayName = displayWith(escapeInvisible);

/** The same for HTML, where an entity keeps a command as text. */
export const displayNameInHtml = displayWith(escapeControls);

export const formatTime = (time: string): string => describeTime(new Date(time), "second");

/** Such as `read, volumes`. A type that is not a plain word stands in quotes. */
export const describeAccess = (access: string[]): string =>
  access.map((type) => (/^\w+$/.test(type) ? type : quoteShort(type))).join(", ") || "no access";

const STATES: { [S in Setting]: (value: NonNullable<ClusterReport[S]>) => string } = {
  ldap: ({ enabled, serverURIs }) => (enabled ? `on, with ${quoteAll(serverURIs)}` : "off"),
  singleSignOn(configurations) {
    const names = configurations.filter(({ enabled }) => enabled).map(({ idpName }) => idpName);
    return names.length > 0 ? `on, through ${quoteAll(names)}` : "off";
  },
  // A banner's line breaks become spaces, because the sentence stands in a list.
  banner: ({ enabled, banner }) =>
    enabled ? `on, and says ${quoteShort(banner.trim().replace(/\s*\n\s*/g, " "))}` : "off",
  ssh: ({ enabled }) => (enabled ? "on" : "off"),
  remoteLogging: (hosts) => (hosts.length > 0 ? `on, to ${quoteAll(hosts)}` : "off"),
};

/** The state of a setting, in words that follow "is". It is absent if the setting was not read. */
export function describeSetting<S extends Setting>(cluster: Pick<ClusterReport, S>, setting: S): string | undefined {
  const value = cluster[setting];
  return value === null ? undefined : STATES[setting](value);
}

/** A sentence for each of the other ways into a cluster. */
const describeSettings = (cluster: ClusterReport): string[] =>
  SETTING_NAMES.map((setting) => {
    const state = describeSetting(cluster, setting);
    const rest = state === undefined ? `was not read. ${cluster.notRead[setting] ?? ""}` : `is ${state}.`;
    return `${SETTINGS[setting]} ${rest}`.trim();
  });

const METHODS = new Map(Object.entries({ Cluster: "local", Ldap: "LDAP", Idp: "IdP" }));

export const describeAuthMethod = (authMethod: string): string => METHODS.get(authMethod) ?? displayName(authMethod);

const MARKS = new Map([
  ["primary", "primary admin"],
  ["element", "Element's own"],
  ["hidden", "hidden"],
  ["group", "group"],
  ["mayBeGroup", "may be a group"],
  ["makesAdministrators", "can make an administrator"],
]);

export const describeMarks = ({ marks }: DifferingAccount): string =>
  marks.map((mark) => MARKS.get(mark) ?? displayName(mark)).join(", ");

const MAX_NAMES = 5;

export function quoteFirstFew(names: string[]): string {
  const others = names.length - MAX_NAMES;
  return quoteAll(names.slice(0, MAX_NAMES)) + (others > 0 ? ` and ${others} more` : "");
}

export const title = ({ clusters, takenAt }: Report): string =>
  `Access report of ${pluralize(clusters.length, "cluster")}, taken at ${formatTime(takenAt)}`;

export const madeBy = ({ providerVersion = "" }: Report): string => `${PROGRAM_NAME} ${providerVersion}`;

/** Such as `q3.json, taken at 2026-09-30 08:00:00 UTC`. */
export const describeEarlier = ({ file = "", takenAt }: NonNullable<Report["comparison"]>): string =>
  `${displayName(file)}, taken at ${formatTime(takenAt)}`;

/** What the report was made with. */
export function describeOrigin(report: Report): string[] {
  const { comparison, syslog } = report;
  const earlier =
    comparison && `Compared with ${describeEarlier(comparison)}, whose SHA-256 is ${comparison.sha256 ?? ""}.`;
  return [
    `Made by ${madeBy(report)}.`,
    earlier ?? "Compared with no earlier report.",
    syslog
      ? `The use of accounts is from the syslog in ${quoteAll(syslog.paths)}.`
      : "No syslog was read, so the report does not say when an account was last seen. --syslog adds that.",
  ];
}

const describeIdentity = ({ uuid, fingerprint = "", readAs = "" }: ClusterReport): string[] => [
  `It was read as ${quote(readAs)}. ${uuid === undefined ? "That account may not read its UUID" : `Its UUID is ${displayName(uuid)}`}.`,
  `Its certificate's fingerprint is ${fingerprint}.`,
];

/** What the report leaves out on purpose. */
export function describeFilter({ filter: { user, since } = {}, clusters, comparison }: Report): string[] {
  const sentences = [];
  if (user !== undefined) {
    sentences.push(
      `Only usernames that hold ${quote(user)} are shown. A person may also get in through a group, or through an account of another name.`,
    );
  }
  const unnamed = clusters.flatMap(({ name, unnamedChanges }) =>
    unnamedChanges ? `${unnamedChanges} on ${displayName(name)}` : [],
  );
  if (unnamed.length > 0) {
    sentences.push(
      `Some changes are left out although they may concern this user, because the log names their admin only by ID: ${unnamed.join(", ")}. --compare and --syslog can supply the names, and a report without --user lists them.`,
    );
  }
  if (since !== undefined && since !== comparison?.takenAt)
    sentences.push(`Only the changes since ${formatTime(since)} are shown.`);
  return sentences;
}

const notRead = (subject: string, cluster: ClusterReport, part: string): string =>
  `${subject} not read. ${cluster.notRead[part] ?? ""}`.trim();

/** Whether any part of the cluster was read. If none was, the error at the top of the report says it all. */
export const hasAnswered = (cluster: ClusterReport): boolean => cluster.fingerprint !== undefined;

function describeLog(cluster: ClusterReport): string {
  const { log } = cluster;
  if (!log) return notRead("The event log was", cluster, "changes");
  if (log.isEmpty) return "The event log is empty.";
  const reach = log.isWhole
    ? "to the cluster's first event"
    : log.reachesBackTo && `only to ${formatTime(log.reachesBackTo)}`;
  if (reach === undefined) return "The event log does not show how far back it reaches.";
  const span = log.hours === undefined ? "" : ` It ${describeSpan(log.hours * HOUR_MS, log.isWhole)}`;
  return `The event log reaches back ${reach}.${span}`;
}

/** What stands above the list of logged changes. */
export function introduceChanges({ clusters, comparison, filter }: Report): string[] {
  const unread = clusters.filter(({ log }) => !log).length;
  return [
    comparison !== undefined &&
      filter?.since === comparison.takenAt &&
      "These are the changes since the earlier report.",
    "Each cluster's section says how far back its logs reach.",
    unread > 0 && `The event log of ${pluralize(unread, "cluster")} was not read.`,
    !clusters.some(({ changes }) => changes?.length) && "There is no change to show.",
  ].filter((sentence) => sentence !== false);
}

export const SEVERITY_HEADINGS = { high: "High severity", medium: "Medium severity", low: "Low severity" };

function describeSessions(cluster: ClusterReport): string[] {
  const { sessions } = cluster;
  if (!sessions) return [notRead("The open sessions were", cluster, "sessions")];
  if (sessions.length === 0) return ["There is no open session to show."];
  return sessions.map(({ username, authMethod, access, since }) => {
    const start = since === undefined ? "" : `, since ${formatTime(since)}`;
    return `${quote(username)} (${describeAuthMethod(authMethod)}) has a session open with ${describeAccess(access)}${start}.`;
  });
}

/** A sentence if some or all of a cluster's accounts are not known. */
export function missingAccounts(cluster: ClusterReport): string[] {
  if (!cluster.admins) return [notRead("The accounts were", cluster, "admins")];
  return cluster.notRead.hiddenAdmins === undefined ? [] : [notRead("Hidden accounts were", cluster, "hiddenAdmins")];
}

/** The sentences that follow a cluster's table of accounts. */
export const describeCluster = (cluster: ClusterReport): string[] => [
  ...missingAccounts(cluster),
  ...describeSessions(cluster),
  ...describeSettings(cluster),
  describeLog(cluster),
  ...describeIdentity(cluster),
];

const PARTS = new Map([
  ["hiddenAdmins", "hidden accounts"],
  ["clusterPairs", "paired clusters"],
  ["changes", "the event log"],
  ["sessions", "open sessions"],
  ["ldap", "LDAP"],
  ["singleSignOn", "single sign-on"],
  ["banner", "the login banner"],
  ["ssh", "cluster SSH"],
  ["remoteLogging", "remote logging"],
]);

/** Why a comparison may lack changes on these clusters, and what to do about it. */
export const describeMissingEvents = (names: string[]): string =>
  `The logs of ${quoteFirstFew(names)} lack events since the earlier report. A new password, a change that was undone, or an account that came and went may be missing here. Add the syslog of all nodes with --syslog, or give --since a time that the event log still reaches.`;

/** What the report lacks, as lists under headings. Each format writes the word "incomplete" in its own way. */
export function gapsIn(
  { clusters, unreadClusters, syslog }: Report,
  incomplete = "",
): { heading: string; lines: string[] }[] {
  const unread: string[] = [];
  const partlyRead: string[] = [];
  for (const cluster of clusters) {
    const parts = unseenParts(cluster).map((part) => PARTS.get(part) ?? part);
    const name = displayName(cluster.name);
    if (cluster.error !== undefined) unread.push(`${name}: ${cluster.error}`);
    else if (parts.length > 0) partlyRead.push(`${name}: ${parts.join(", ")}.`);
  }
  const inDoubt = clusters.flatMap(({ name, mayMissChanges }) => (mayMissChanges ? name : []));
  return [
    { heading: `${incomplete}: ${pluralize(unreadClusters.length, "cluster")} could not be read`, lines: unread },
    { heading: "Parts that this account or API version could not read", lines: partlyRead },
    { heading: "Changes may be missing", lines: inDoubt.length > 0 ? [describeMissingEvents(inDoubt)] : [] },
    { heading: "What the syslog leaves open", lines: syslog?.warnings ?? [] },
  ].filter(({ lines }) => lines.length > 0);
}

/** What stands in the place of an empty list of findings or differences. */
export const noneFound = (report: Report): string =>
  gapsIn(report).length === 0 ? "None." : "None in what could be read.";
