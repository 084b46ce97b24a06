// Whether the event log can serve as a record: how long it lasts, and whether its times are right.
import type { ElementClient } from "../../provider/client/client";
import { describeSkew, skewOf } from "../../provider/cluster/clock";
import { parseEvents, spanOf } from "../../provider/cluster/eventLog";
import { describeSpan, needsFrequentReads } from "../clusters/logSpan";
import { type Replies, resultOf } from "./replies";
import { type CheckResult, ok, skipped, warning } from "./result";

export function checkLogSpan(replies: Replies): CheckResult {
  const name = "the event log";
  const reply = resultOf(replies.ListEvents);
  if (!reply) return skipped(name, "It could not be read.");
  const log = parseEvents(reply.events);
  if (log.isEmpty) return ok(name, "It is empty.");
  const span = spanOf(log);
  if (span === undefined) return warning(name, "Its times do not tell how long it lasts. Check the cluster's clock.");
  const summary = `It ${describeSpan(span, log.isWhole)}`;
  return !log.isWhole && needsFrequentReads(span) ? warning(name, summary) : ok(name, summary);
}

export function checkClock(client: ElementClient): CheckResult {
  const name = "the clock";
  if (client.clockOffset === undefined) return skipped(name, "The cluster's replies do not give their time.");
  const skew = skewOf(client);
  if (skew === 0) return ok(name, "It agrees with this machine's.");
  return warning(name, `It is ${describeSkew(skew)}, so the times in the log are off. Check the time servers of both.`);
}
