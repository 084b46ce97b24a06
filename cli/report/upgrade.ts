// The one place that knows how the reports of earlier releases differ from today's.
import { type Report, withoutDuplicates } from "./model";

/** A stored report as today's code takes it. */
export interface UpgradedReport extends Report {
  /** Without them, an account that has no `expiresAt` may still have had an end date. */
  hasEndDates: boolean;
}

/**
 * Brings a stored report up to date. One of 0.4.0 only lacks the end dates. One of 0.3.0 is known by having no `providerVersion`.
 * It lists a cluster once for each entry of the fleet that leads to it. It also lacks some facts that cannot be worked out
 * later, such as the severity of a change and the ID of the newest event, so those stay absent.
 */
export function upgradeReport(report: Report): UpgradedReport {
  const { providerVersion, clusters } = report;
  if (providerVersion === undefined) return { ...report, clusters: withoutDuplicates(clusters), hasEndDates: false };
  return { ...report, hasEndDates: !providerVersion.startsWith("0.4.") };
}
