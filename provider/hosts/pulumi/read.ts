// The calls of the engine that read a cluster: a refresh, an import and a `get`.
import { ElementError } from "../../client/errors";
import { clusterInWords } from "../../cluster/change";
import { otherResourcesOn } from "../../lifecycle/call";
import type { FoundDrift } from "../../lifecycle/drift";
import { clusterNameOf } from "../../lifecycle/journalEntries";
import * as reads from "../../lifecycle/read";
import type { Stored } from "../../lifecycle/stored";
import type { Props } from "../../util/json";
import type { PulumiCall } from "./call";
import { decode, encode, inputsIn, withoutNewBookkeeping } from "./codec";
import { type Marked, markFound } from "./marks";

export interface ReadResult {
  id: string;
  outputs: Marked;
  inputs: Marked;
}

function toResult(call: PulumiCall, stored: Stored, outputs: Props, moreSecrets?: string[]): ReadResult {
  const inputs = inputsIn(call.definition, stored, outputs);
  return {
    id: stored.id,
    outputs: markFound(call, outputs, moreSecrets),
    inputs: markFound(call, inputs, moreSecrets),
  };
}

/**
 * The engine ends a whole run at the first read that fails, so one cluster that is down would hide the drift on all others. While
 * a review watches, such a resource therefore stays as it is, and the review fails the run in the engine's place.
 */
function leaveUnread(call: PulumiCall, stored: Stored, error: unknown): reads.Refreshed {
  const { operation, request, report } = call;
  if (!operation.journal || request.isReadOnly || !(error instanceof ElementError)) throw error;
  const cluster = clusterInWords(clusterNameOf(call, stored.target));
  const text = report.redact(`The check of ${cluster} is incomplete. ${error.message}`);
  operation.journal({ type: "problem", text });
  report.warnOfCluster(text);
  return { stored };
}

/** There is no result if the engine is to forget the resource. No diff follows then, so the host warns of the drift. */
export async function refresh(
  call: PulumiCall,
  id: string,
  olds: Props,
): Promise<{ result?: ReadResult; drift?: FoundDrift }> {
  const before = decode(call.definition, id, olds);
  const { stored, drift } = await reads
    .refresh(call, before, call.request.isReadOnly)
    .catch((error: unknown) => leaveUnread(call, before, error));
  if (!stored) return { drift };
  if (drift) call.operation.foundDrift.set(stored.instance, drift);
  const outputs = encode(call.definition, stored);
  const result = toResult(call, stored, call.request.isReadOnly ? withoutNewBookkeeping(outputs, olds) : outputs);
  return { result, drift };
}

/** Reads an object for an import or a `get`. The host adds `more` to the state. */
export async function find(call: PulumiCall, id: string, target: Props, more: Partial<Stored>): Promise<ReadResult> {
  const stored = await reads.find(call, id, target);
  // The engine shows and stores what an import reads before the program can mark any of it as secret.
  const otherResources =
    call.request.stack === undefined ? [] : await otherResourcesOn(call, call.definition.kind, stored.cluster);
  const secrets = otherResources?.flatMap((other) => (other.id === stored.id ? other.secretFields : []));
  return toResult(call, stored, encode(call.definition, { ...stored, ...more }), secrets);
}
