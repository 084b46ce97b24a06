// One of Pulumi's runs, as its events tell it.
import { isOurType, parseUrn } from "../../../provider/hosts/pulumi/urn";
import { withoutColours } from "../errors";
import type { Run } from "../run";
import type { EngineError } from "../step";
import type { EngineEvent } from "./events";
import { isDelete, metadataIn, type PulumiStep, stepsIn } from "./steps";

const LOST_EVENTS = "Some of Pulumi's events were lost, so steps may be missing. Run the review again.";

export interface PulumiRun extends Run {
  steps: PulumiStep[];
  /** The URN of each resource that the run deletes, whichever provider it has. */
  deleted: string[];
  /** When its first and its last event have arrived. */
  startedAt?: number;
  endedAt?: number;
  /** The stack's config, with `[secret]` for each secret. */
  config?: Partial<Record<string, string>> | null;
}

function errorsIn(events: EngineEvent[]): EngineError[] {
  return events.flatMap(({ diagnosticEvent: event }) => {
    if (event?.severity !== "error") return [];
    const { type, name } = parseUrn(event.urn ?? "");
    return { text: withoutColours(event.message), resource: name && type !== "pulumi:pulumi:Stack" ? name : undefined };
  });
}

export function runIn(received: (EngineEvent | undefined)[]): PulumiRun {
  const events = received.filter((event) => event !== undefined);
  const isWhole = events.length === received.length && events.at(-1)?.cancelEvent !== undefined;
  const all = metadataIn(events);
  const { stack, project } = parseUrn(all[0]?.urn ?? "");
  const errors = errorsIn(events);
  const isApply = events.some(
    ({ resourcePreEvent: event }) => event && !event.planning && event.metadata.op !== "refresh",
  );
  const result = events.find(({ summaryEvent }) => summaryEvent)?.summaryEvent?.result;
  return {
    engine: "pulumi",
    stateId: `${project}/${stack}`,
    stack,
    config: events.find(({ preludeEvent }) => preludeEvent)?.preludeEvent?.config,
    startedAt: events[0]?.receivedAt,
    endedAt: events.at(-1)?.receivedAt,
    isApply,
    hasFailed: errors.length > 0 || (result ?? "succeeded") !== "succeeded",
    steps: stepsIn(events, isApply),
    entries: [],
    errors,
    problems: isWhole ? [] : [LOST_EVENTS],
    deleted: all.filter(isDelete).map(({ urn }) => urn),
    hasPlanned: all.some(({ op }) => op !== "refresh"),
    hasRead: all.some(({ op, type }) => op === "refresh" && isOurType(type)),
  };
}
