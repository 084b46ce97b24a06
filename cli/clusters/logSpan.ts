// How long a cluster's event log lasts, and so how often a monitor has to read it.
import { DAY_MS, describeDuration, MINUTE_MS } from "../../provider/util/time";

/** A job may be late or fail once, and a log may fill faster than it has. So a log should be read three times before it rolls over. */
const READS_PER_SPAN = 3;

/** Whether a log that rolls over in this time must be read more than once a night. */
export const needsFrequentReads = (span: number): boolean => span < READS_PER_SPAN * DAY_MS;

/** Follows "The event log" or "It". `span` is the milliseconds from its oldest event to its newest. */
export function describeSpan(span: number, isWhole: boolean): string {
  const holds = `holds ${describeDuration(span)}`;
  if (isWhole) return `${holds}, and has not rolled over yet.`;
  return `${holds}, so save a refresh of the access monitor every ${describeDuration(Math.max(MINUTE_MS, span / READS_PER_SPAN))} or sooner.`;
}
