// The calls of the engine that read a cluster: a refresh, an import and a `get`.
import type { FoundDrift } from "../../lifecycle/drift";
import * as reads from "../../lifecycle/read";
import { needsStateToRemake } from "../../lifecycle/remake";
import type { Props } from "../../util/json";
import type { PulumiCall } from "./call";
import { decode, encode, type Entry, inputsIn, wasImportedByEngine } from "./codec";
import { type Marked, markFound } from "./marks";

export interface ReadResult {
  id: string;
  outputs: Marked;
  inputs: Marked;
}

function toResult(call: PulumiCall, entry: Omit<Entry, "engineId">, moreSecrets?: string[]): ReadResult {
  const { definition } = call;
  const current = { ...entry, engineId: entry.id };
  const outputs = encode(definition, current);
  const inputs = inputsIn(definition, current, outputs);
  return { id: entry.id, outputs: markFound(call, outputs, moreSecrets), inputs: markFound(call, inputs, moreSecrets) };
}

/**
 * The engine forgets an object that is gone, and plans a create. That would fail the drift check if an `import` option
 * is still in the program, or if the program lacks what a create needs. Then the resource stays, for an update to repair.
 */
function mustStayInState(call: PulumiCall, entry: Entry): boolean {
  if (call.request.isReadOnly) return false;
  return wasImportedByEngine(entry) || needsStateToRemake(call, entry);
}

/** There is no result if the engine is to forget the resource. No diff follows then, so the host warns of the drift. */
export async function refresh(
  call: PulumiCall,
  id: string,
  olds: Props,
): Promise<{ result?: ReadResult; drift?: FoundDrift }> {
  const entry = decode(call.definition, id, olds);
  const { stored, drift } = await reads.refresh(call, entry, call.request.isReadOnly);
  if (!stored || (stored.isGone && !mustStayInState(call, entry))) return { drift };
  if (drift) call.operation.foundDrift.set(entry.instance, drift);
  return { result: toResult(call, { ...stored, instance: entry.instance }), drift };
}

/** Reads an object for an import or a `get`. `more` is what the host's entry has besides. */
export async function find(call: PulumiCall, id: string, target: Props, more: Partial<Entry>): Promise<ReadResult> {
  const stored = await reads.find(call, id, target);
  // The engine shows and stores what an import reads before the program can mark any of it as secret.
  const peers =
    call.request.stack === undefined ? [] : await call.peers.onCluster(call.definition.kind, stored.cluster);
  const secrets = peers?.flatMap((peer) => (peer.id === stored.id ? peer.secretFields : []));
  return toResult(call, { ...stored, ...more }, secrets);
}
