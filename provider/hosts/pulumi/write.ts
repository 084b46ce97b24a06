// The calls of the engine that change the cluster.
import { randomUUID } from "node:crypto";
import { ElementError } from "../../client/errors";
import { AlreadyExistsError } from "../../cluster/errors";
import { recordChange } from "../../lifecycle/announce";
import { recordingOutcome } from "../../lifecycle/outcomes";
import { planChange } from "../../lifecycle/plan";
import type { Stored } from "../../lifecycle/stored";
import * as writes from "../../lifecycle/write";
import type { Props } from "../../util/json";
import type { PulumiCall } from "./call";
import { decode, encode } from "./codec";
import { adviseOnExistingObject } from "./conflicts";
import { markDeclared, type Marked, markUnfinished } from "./marks";
import { needlessMove } from "./moves";

export interface Written {
  id: string;
  outputs: Marked;
}

/** A failure after the cluster changed, or may have. The engine puts the outputs into state, and the next `up` retries. */
export class UnfinishedWrite extends ElementError {
  constructor(
    cause: Error,
    readonly written: Written,
  ) {
    super(cause.message, { cause });
  }
}

/** Makes the outputs of a write, whether it succeeds or fails part-way. */
async function written(
  call: PulumiCall,
  before: Stored | undefined,
  news: Props,
  write: Promise<Stored>,
  engineId?: string,
): Promise<Written> {
  const outputsOf = (stored: Stored): Props =>
    encode(call.definition, { ...stored, instance: stored.instance ?? randomUUID() }, engineId);
  try {
    const stored = await write;
    return { id: stored.id, outputs: markDeclared(call, outputsOf(stored), before?.inputs, news) };
  } catch (error) {
    if (!(error instanceof writes.PartialFailure)) throw error;
    const outputs = markUnfinished(call, outputsOf(error.stored), news, before !== undefined);
    throw new UnfinishedWrite(error, { id: error.stored.id, outputs });
  }
}

/** Makes the outputs of a create or an adoption. If the object exists already, the error says what to do about that. */
export function acquired(call: PulumiCall, news: Props, write: Promise<Stored>): Promise<Written> {
  return written(call, undefined, news, write).catch(async (error: unknown) => {
    if (!(error instanceof AlreadyExistsError)) throw error;
    const { identity } = await call.operation.clusters.cluster(news);
    throw new ElementError(`${error.message} ${await adviseOnExistingObject(call, identity, error.objectId)}`);
  });
}

export async function create(call: PulumiCall, news: Props): Promise<Written> {
  const move = await needlessMove(call);
  if (!move) return acquired(call, news, writes.create(call, news));
  call.report.info("its new settings lead to the same cluster, so it stays as it is.");
  recordChange(move.call, move.stored, planChange(move.call, move.stored, news));
  return written(move.call, move.stored, news, writes.update(move.call, move.stored, news), move.stored.id);
}

export function update(call: PulumiCall, id: string, olds: Props, news: Props): Promise<Written> {
  const stored = decode(call.definition, id, olds);
  return written(call, stored, news, writes.update(call, stored, news), id);
}

export function remove(call: PulumiCall, id: string, olds: Props): Promise<void> {
  const stored = decode(call.definition, id, olds);
  const work = async (): Promise<void> => {
    if ((await needlessMove(call))?.engineId === id) return;
    await writes.remove(call, { ...stored, target: call.operation.presentTarget(stored.target) });
  };
  return recordingOutcome(call, work, stored);
}
