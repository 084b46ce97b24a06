// Makes the report of what was read: each cluster's changes with their names, the differences with their authors, and the findings.
import { type AccessChange, describeCalls } from "../../provider/cluster/accessChanges";
import { worstOf } from "../../provider/cluster/change";
import { authorOf } from "../../provider/cluster/eventLog";
import { storableText } from "../../provider/util/storableText";
import { VERSION } from "../../provider/util/version";
import { Comparison } from "./compare";
import type { EarlierReport } from "./earlier";
import { findingsIn } from "./findings";
import { authorFinder } from "./history/authors";
import type { Moment } from "./history/history";
import { namesOfIds } from "./history/names";
import { transientAccounts } from "./history/transients";
import { type ClusterReport, type Difference, type LoggedChange, type Report, REPORT_VERSION, timeOn } from "./model";
import type { Reading } from "./read";

function toLoggedChange({ call, admin, likelyAdmin, line, effects }: AccessChange, cluster: string): LoggedChange {
  const author = authorOf(call);
  const account = admin && storableText(admin);
  return {
    origin: "log",
    severity: worstOf(effects),
    cluster,
    // This also makes V8 flatten the sentence, whose parts would otherwise take several times its size in memory.
    text: storableText(line),
    account,
    ...author,
    method: call.method,
    user: author.actor,
    admin: account ?? likelyAdmin,
  };
}

/** What a cluster's logs add to the report. */
interface FromLogs {
  cluster: ClusterReport;
  differences: Difference[];
  /** The changes to show. The findings need all of them. */
  shown: LoggedChange[];
}

/** Gives the cluster all its changes. `since` is the time that the user has asked for. */
function addHistory(
  { cluster, logs }: Reading,
  comparison: Comparison | undefined,
  since: Moment | undefined,
  takenAt: string,
): FromLogs {
  const differences = comparison?.differencesOf(cluster) ?? [];
  if (!logs) return { cluster, differences, shown: [] };
  const { history, list } = logs;
  const baseline = comparison?.baselineOf(cluster);
  const calls = history.allCalls();
  const changes = describeCalls(calls, namesOfIds(history, calls, list, baseline));
  const logged = changes.map((change) => toLoggedChange(change, cluster.name));
  if (cluster.log !== null || changes.length > 0) cluster.changes = logged;

  const start = since ?? baseline ?? (comparison && { time: timeOn(cluster, comparison.takenAt) });
  const isShown = changes.map(({ call }) => !start || history.isSince(call, start));
  const shown = logged.filter((_, index) => isShown[index]);
  if (!baseline || !list) return { cluster, differences, shown };

  if (!history.reachesBackTo(since && since.time > baseline.time ? since : baseline)) cluster.mayMissChanges = true;
  const recent = changes.filter(({ call }) => history.isSince(call, baseline));
  const findAuthor = authorFinder(history, recent, baseline, cluster.ssh?.enabled === true);
  const withAuthors = differences.map((difference) => ({
    ...difference,
    change: undefined,
    ...findAuthor(difference),
  }));
  const transient = transientAccounts(history, recent, baseline, { list, listedAt: timeOn(cluster, takenAt) });
  return {
    cluster,
    differences: [...withAuthors, ...transient.map((each) => ({ cluster: cluster.name, ...each }))],
    shown,
  };
}

/** The report lists the logged changes from `since` on, or else those since the earlier report, or else all. */
export function assemble(
  readings: Reading[],
  top: Pick<Report, "takenAt" | "attributes" | "syslog">,
  earlier: EarlierReport | undefined,
  since: string | undefined,
): Report {
  const clusters = readings.map(({ cluster }) => cluster);
  for (const { cluster, logs } of readings) logs?.syslog?.addTo(cluster);
  const comparison = earlier && new Comparison(earlier, clusters, top.attributes);
  const start = since === undefined ? undefined : { time: Date.parse(since) };
  const fromLogs = readings.map((reading) => addHistory(reading, comparison, start, top.takenAt));
  const differences = [...fromLogs.flatMap((each) => each.differences), ...(comparison?.goneClusters ?? [])];
  const shownSince = since ?? earlier?.takenAt;
  return {
    version: REPORT_VERSION,
    ...top,
    providerVersion: VERSION,
    unreadClusters: clusters.filter(({ error }) => error !== undefined).map(({ name }) => name),
    filter: shownSince === undefined ? undefined : { since: shownSince },
    findings: findingsIn({ ...top, clusters }),
    comparison: earlier && { takenAt: earlier.takenAt, ...earlier.source, differences },
    clusters: fromLogs.map(({ cluster, shown }) => ({ ...cluster, changes: cluster.changes && shown })),
  };
}
