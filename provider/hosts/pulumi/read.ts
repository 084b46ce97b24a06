// The calls of the engine that read a cluster: a refresh, an import and a `get`.
import type { FoundDrift } from "../../lifecycle/drift";
import * as reads from "../../lifecycle/read";
import type { Stored } from "../../lifecycle/stored";
import type { Props } from "../../util/json";
import type { PulumiCall } from "./call";
import { decode, encode, inputsIn } from "./codec";
import { type Marked, markFound } from "./marks";

export interface ReadResult {
  id: string;
  outputs: Marked;
  inputs: Marked;
}

function toResult(call: PulumiCall, stored: Stored, moreSecrets?: string[]): ReadResult {
  const { definition } = call;
  const outputs = encode(definition, stored);
  const inputs = inputsIn(definition, stored, outputs);
  return {
    id: stored.id,
    outputs: markFound(call, outputs, moreSecrets),
    inputs: markFound(call, inputs, moreSecrets),
  };
}

/** There is no result if the engine is to forget the resource. No diff follows then, so the host warns of the drift. */
export async function refresh(
  call: PulumiCall,
  id: string,
  olds: Props,
): Promise<{ result?: ReadResult; drift?: FoundDrift }> {
  const { stored, drift } = await reads.refresh(call, decode(call.definition, id, olds), call.request.isReadOnly);
  if (!stored) return { drift };
  if (drift) call.operation.foundDrift.set(stored.instance, drift);
  return { result: toResult(call, stored), drift };
}

/** Reads an object for an import or a `get`. `more` is what the host's entry has besides. */
export async function find(call: PulumiCall, id: string, target: Props, more: Partial<Stored>): Promise<ReadResult> {
  const stored = await reads.find(call, id, target);
  // The engine shows and stores what an import reads before the program can mark any of it as secret.
  const peers =
    call.request.stack === undefined ? [] : await call.peers.onCluster(call.definition.kind, stored.cluster);
  const secrets = peers?.flatMap((peer) => (peer.id === stored.id ? peer.secretFields : []));
  return toResult(call, { ...stored, ...more }, secrets);
}
