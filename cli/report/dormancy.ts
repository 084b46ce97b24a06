// Which local accounts syslog has not seen for a whole period. A log that may have missed a use makes nobody dormant.
import { isAddition } from "../../provider/cluster/admins/loggedIds";
import { sameUsername } from "../../provider/cluster/admins/usernames";
import { pluralize } from "../../provider/util/pluralize";
import { quote } from "../../provider/util/quote";
import { DAY_MS } from "../../provider/util/time";
import type { ReportedAccount, ClusterReport, Finding, Report } from "./model";

type Settings = Pick<Report, "takenAt" | "syslog">;

/**
 * The period that ends with a cluster's syslog, in milliseconds since 1970, or why the log does not cover it. The log may end up to a
 * day before the report, because its files are often copied from the receiver.
 */
export function dormancyPeriod(
  { takenAt, syslog: settings }: Settings,
  { syslog }: ClusterReport,
): { from: number; to: number } | string {
  if (!settings || !syslog) return "no line of it was read";
  const days = pluralize(settings.dormantDays, "day");
  const to = Math.min(Date.parse(syslog.to), Date.parse(takenAt));
  const from = to - settings.dormantDays * DAY_MS;
  if (Date.parse(syslog.unreadUntil ?? "") >= from)
    return `some lines that may be of its last ${days} could not be read`;
  if (to < Date.parse(takenAt) - DAY_MS) return "it ends more than a day before this report";
  if (Date.parse(syslog.from) > from) return `it is shorter than ${days}`;
  const hasHole = syslog.holes.some((hole) => Date.parse(hole.to) > from && Date.parse(hole.from) < to);
  return hasHole ? `it has a hole in its last ${days}` : { from, to };
}

/** Whether anything but syslog's calls shows that an account has been in use, or was only made, since this time. */
function isAlive(
  { username }: ReportedAccount,
  { readAs = "", sessions, changes }: ClusterReport,
  since: number,
): boolean {
  const isSame = (name: string | undefined): boolean => name !== undefined && sameUsername(name, username, "Cluster");
  const isNew = changes?.some(
    (change) => isAddition(change) && isSame(change.account) && !(Date.parse(change.time ?? "") < since),
  );
  return isSame(readAs) || isNew === true || (sessions ?? []).some((session) => isSame(session.username));
}

const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

export function dormantAccounts(settings: Settings, cluster: ClusterReport): Finding[] {
  const period = dormancyPeriod(settings, cluster);
  if (typeof period === "string") return [];
  return (cluster.admins ?? [])
    .filter(({ authMethod, marks }) => authMethod === "Cluster" && !marks.includes("element"))
    .filter(({ usage }) => !usage || Date.parse(usage.lastSeen) < period.from)
    .filter((account) => !isAlive(account, cluster, period.from))
    .map(({ username, marks }) => {
      const advice = marks.includes("primary")
        ? "It is the primary admin, so keep its password safe."
        : "Ask its owner whether it is needed.";
      const text = `${quote(username)} was not seen between ${dayOf(period.from)} and ${dayOf(period.to)}. ${advice}`;
      return { kind: "dormant", cluster: cluster.name, username, text };
    });
}
