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
import { namesOfIds } from "./history/names";
import { type Difference, type LoggedChange, type Report, REPORT_VERSION } from "./model";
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

/** Gives the cluster its changes, and returns its differences. */
function addHistory({ cluster, logs }: Reading, comparison: Comparison | undefined): Difference[] {
  const differences = comparison?.differencesOf(cluster) ?? [];
  if (!logs) return differences;
  const { history, list } = logs;
  const baseline = comparison?.baselineOf(cluster);
  const calls = history.allCalls();
  const changes = describeCalls(calls, namesOfIds(history, calls, list, baseline));
  if (cluster.log !== null || changes.length > 0)
    cluster.changes = changes.map((change) => toLoggedChange(change, cluster.name));
  const findAuthor = baseline && authorFinder(history, changes, baseline, cluster.ssh?.enabled === true);
  return differences.map((difference) => ({ ...difference, change: undefined, ...findAuthor?.(difference) }));
}

export function assemble(
  readings: Reading[],
  top: Pick<Report, "takenAt" | "attributes" | "syslog">,
  earlier: EarlierReport | undefined,
): Report {
  const clusters = readings.map(({ cluster }) => cluster);
  for (const { cluster, logs } of readings) logs?.syslog?.addTo(cluster);
  const comparison = earlier && new Comparison(earlier, clusters, top.attributes);
  const differences = [
    ...readings.flatMap((reading) => addHistory(reading, comparison)),
    ...(comparison?.goneClusters ?? []),
  ];
  return {
    version: REPORT_VERSION,
    ...top,
    providerVersion: VERSION,
    unreadClusters: clusters.filter(({ error }) => error !== undefined).map(({ name }) => name),
    findings: findingsIn({ ...top, clusters }),
    comparison: earlier && { takenAt: earlier.takenAt, ...earlier.source, differences },
    clusters,
  };
}
