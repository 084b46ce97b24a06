// The one place that knows how the reports of earlier releases differ from today's.
import { type Report, withoutDuplicates } from "./model";

/**
 * Brings a stored report up to date. A report of 0.4.0 needs nothing. One of 0.3.0 is known by having no `providerVersion`.
 * It lists a cluster once for each entry of the fleet that leads to it. It also lacks some facts that cannot be worked out
 * later, such as the severity of a change and the ID of the newest event, so those stay absent.
 */
export function upgradeReport(report: Report): Report {
  if (report.providerVersion !== undefined) return report;
  return { ...report, clusters: withoutDuplicates(report.clusters) };
}
