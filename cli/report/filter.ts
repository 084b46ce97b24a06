import type { ClusterReport, Finding, LoggedChange, Report, ReportedAccount } from "./model";

const fold = (text: string): string => text.normalize("NFKC").toLowerCase();

/** Whether `--user` with this text keeps a name. */
export const containsText = (name: string, text: string): boolean => fold(name).includes(fold(text));

/** Whether a change concerns an admin of whom the logs give no name, not even a likely one. */
const isUnnamed = ({ method, admin }: LoggedChange): boolean => admin === undefined && method.endsWith("ClusterAdmin");

const mayBeGroup = ({ marks }: ReportedAccount): boolean => marks.includes("group") || marks.includes("mayBeGroup");

/** Keeps what concerns a user, and the groups that the user may be in. The report then says so in `filter`. */
export function filterByUser(report: Report, user: string): Report {
  const matches = (...names: (string | undefined)[]): boolean =>
    names.some((name) => name !== undefined && containsText(name, user));
  const isKept = (change: LoggedChange): boolean => matches(change.user, change.admin);

  const filterCluster = (cluster: ClusterReport): ClusterReport => ({
    ...cluster,
    admins: cluster.admins?.filter(({ username }) => matches(username)) ?? null,
    groups: cluster.admins?.filter((account) => mayBeGroup(account) && !matches(account.username)),
    sessions: cluster.sessions?.filter(({ username }) => matches(username)) ?? null,
    otherUsers: cluster.otherUsers?.filter(({ username }) => matches(username)),
    failedLogins: cluster.failedLogins?.filter(({ username }) => matches(username)),
    changes: cluster.changes?.filter(isKept) ?? null,
    unnamedChanges: cluster.changes?.filter((change) => isUnnamed(change) && !isKept(change)).length,
  });
  // A finding or a difference about a whole cluster concerns every user of it.
  const concernsUser = ({ username }: Finding): boolean => username === undefined || matches(username);
  const { filter, findings, comparison, clusters } = report;
  return {
    ...report,
    filter: { user, ...filter },
    findings: findings.filter(concernsUser),
    comparison: comparison && { ...comparison, differences: comparison.differences.filter(concernsUser) },
    clusters: clusters.map(filterCluster),
  };
}
