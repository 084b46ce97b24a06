import type { ClusterReport, LoggedChange, Report } from "./model";

const fold = (text: string): string => text.normalize("NFKC").toLowerCase();

/** Whether `--user` with this text keeps a name. */
export const containsText = (name: string, text: string): boolean => fold(name).includes(fold(text));

/** Keeps what concerns a user, and the log's changes from a time on. The report then says so in `filter`. */
export function filterReport(report: Report, filter: NonNullable<Report["filter"]>): Report {
  const { user, since } = filter;
  if (user === undefined && since === undefined) return report;
  const matches = (...names: (string | undefined)[]): boolean =>
    user === undefined || names.some((name) => name !== undefined && containsText(name, user));
  // A change whose time the log does not give may be recent.
  const isRecent = ({ time }: LoggedChange): boolean => !since || !time || Date.parse(time) >= Date.parse(since);

  const filterCluster = (cluster: ClusterReport): ClusterReport => ({
    ...cluster,
    admins: cluster.admins?.filter(({ username }) => matches(username)) ?? null,
    sessions: cluster.sessions?.filter(({ username }) => matches(username)) ?? null,
    changes: cluster.changes?.filter((change) => isRecent(change) && matches(change.user, change.admin)) ?? null,
  });
  const { findings, clusters, ...top } = report;
  return {
    ...top,
    filter,
    // A finding about a whole cluster concerns every user of it.
    findings: findings.filter(({ username }) => username === undefined || matches(username)),
    clusters: clusters.map(filterCluster),
  };
}
