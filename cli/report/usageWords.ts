// The sentences on what syslog has shown. It may miss a call, so they say "not seen", and never that an account is not used.
import { pluralize } from "../../provider/util/pluralize";
import { quote } from "../../provider/util/quote";
import { dormancyPeriod } from "./dormancy";
import type { ReportedAccount, ClusterReport, Report, Sightings, Usage } from "./model";
import { formatTime, quoteFirstFew } from "./words";

const MOST_HOLES = 5;

const between = ({ from, to }: { from: string; to: string }): string =>
  `between ${formatTime(from)} and ${formatTime(to)}`;

export const describeAddresses = ({ addresses, hasMoreAddresses }: Omit<Sightings, "calls">): string =>
  addresses.join(", ") + (hasMoreAddresses ? " and more" : "");

const fromWhere = (sightings: Omit<Sightings, "calls">): string =>
  sightings.addresses.length > 0 ? ` from ${describeAddresses(sightings)}` : "";

function describeSeen(usage: Usage): string {
  const calls = `At least ${pluralize(usage.calls, "call")} came${fromWhere(usage)}.`;
  return `Last seen at ${formatTime(usage.lastSeen)}. ${calls} It ${usage.changesThings ? "changes things" : "only reads"}.`;
}

/** Why an account has no time of its last use, as a phrase. */
export function whyNotSeen({ syslog }: ClusterReport, { authMethod, marks }: ReportedAccount): string {
  if (!syslog) return "not known without its cluster's syslog";
  if (marks.includes("group")) return "its members are seen under their own names";
  const flaws = [
    syslog.holes.length > 0 && pluralize(syslog.holes.length, "hole"),
    syslog.unreadUntil !== undefined && "lines that could not be read",
  ].filter(Boolean);
  const doubt = flaws.length > 0 ? `, in a log with ${flaws.join(" and ")}` : "";
  return `not seen ${authMethod === "Cluster" ? "" : "under this name "}${between(syslog)}${doubt}`;
}

export function describeUsage(cluster: ClusterReport, account: ReportedAccount): string {
  const { usage, passwordChecks } = account;
  if (usage) return describeSeen(usage);
  const checks = passwordChecks
    ? ` Its password was checked${fromWhere(passwordChecks)}, last at ${formatTime(passwordChecks.lastSeen)}.`
    : "";
  return `${whyNotSeen(cluster, account).replace(/^./, (letter) => letter.toUpperCase())}.${checks}`;
}

/** The period of a cluster's syslog, its holes, and whether it can show that an account is dormant. */
export function describeCoverage(report: Report, cluster: ClusterReport): string[] {
  const { syslog } = cluster;
  if (!syslog) return syslog === null ? ["The syslog has no line of this cluster."] : [];
  const { from, to, holes, nodes } = syslog;
  const earlier = holes.length - MOST_HOLES;
  const listed =
    holes.slice(-MOST_HOLES).map(between).join("; ") +
    (earlier > 0 ? `; and in ${pluralize(earlier, "earlier hole")}` : "");
  const period = dormancyPeriod(report, cluster);
  return [
    `The syslog of ${quoteFirstFew(nodes)} reaches from ${formatTime(from)} to ${formatTime(to)}.`,
    holes.length > 0 ? `It shows no read ${listed}.` : "It has no hole.",
    ...(typeof period === "string" ? [`No account counts as dormant, because ${period}.`] : []),
  ];
}

export const MORE_USERS =
  "More callers without an account are left out, because there are too many or because their names may be mistyped passwords.";

/** The sentences on a cluster's syslog that follow its table of accounts. */
export function describeSyslog(report: Report, cluster: ClusterReport): string[] {
  const { syslog, otherUsers = [], hasMoreUsers, failedLogins = [] } = cluster;
  if (syslog === undefined) return [];
  return [
    describeCoverage(report, cluster).join(" "),
    ...otherUsers.map((user) => `${quote(user.username)} has no account of its own. ${describeSeen(user)}`),
    ...(hasMoreUsers ? [MORE_USERS] : []),
    ...failedLogins.map((failed) => {
      const name = failed.username === undefined ? "under names that are no account's" : `as ${quote(failed.username)}`;
      return `${pluralize(failed.count, "login")} failed ${name}${fromWhere(failed)}, the last at ${formatTime(failed.lastSeen)}.`;
    }),
  ];
}
