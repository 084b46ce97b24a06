// The calls of the CLI that change the cluster.
import { ExtData } from "@msgpack/msgpack";
import { ElementError } from "../../client/errors";
import { AlreadyExistsError } from "../../cluster/errors";
import { recordingOutcome } from "../../lifecycle/outcomes";
import { claimantOf } from "../../lifecycle/ownership";
import type { Stored } from "../../lifecycle/stored";
import * as writes from "../../lifecycle/write";
import { sentAfterWrite, withSecrets } from "../../lifecycle/writeOnly";
import { mapValues, omit, type Props } from "../../util/json";
import type { TerraformCall } from "./call";
import { decode, encode, type Encoded, inputsIn } from "./codec";
import type { Row } from "./values";

async function create(call: TerraformCall, news: Props): Promise<Stored> {
  const isTakenOver = await call.operation.guard.beforeCreate(call, news);
  try {
    const stored = await writes.create(call, news);
    return isTakenOver ? { ...stored, wasImported: true } : stored;
  } catch (error) {
    if (!(error instanceof AlreadyExistsError)) throw error;
    throw new ElementError(
      `${error.message} To adopt it, as after an interrupted run, add ${call.operation.wording.importOf(error.objectId)}. If this resource is replacing it, take out create_before_destroy.`,
    );
  }
}

/** Creates or updates. If the write fails after it has changed the cluster, this reports the error and still returns state. */
export async function write(call: TerraformCall, planned: Row): Promise<Encoded> {
  const { definition, operation, diagnostics, report, key, prior, secrets, notes } = call;
  call.now = () => notes.plannedAt ?? operation.startedAt;
  const news = { ...inputsIn(definition, planned, prior), ...secrets };
  const handedOver = notes.creates === undefined ? undefined : operation.handedOver.get(notes.creates);
  const before = prior ? decode(definition, prior, notes) : handedOver;
  const toSend = prior ? (notes.toSend ?? []) : Object.keys(secrets);
  const finish = (stored: Stored): Encoded =>
    encode(definition, { ...stored, instance: key, sentSecrets: sentAfterWrite(before, stored, toSend) }, planned);

  // The cluster is taken to have each secret that the plan does not send.
  const old = before && withSecrets(before, omit(secrets, toSend));
  if (old) operation.guard.beforeUpdate(call, old, news);
  try {
    const result = finish(await (old ? writes.update(call, old, news) : create(call, news)));
    // The CLI rejects a result that differs from a known value in the plan. The next refresh reads any such difference.
    const row = mapValues(planned, (value, name) => (value instanceof ExtData ? result.row[name] : value));
    return { ...result, row };
  } catch (error) {
    const stored = error instanceof writes.PartialFailure ? error.stored : undefined;
    // The delete that handed an object over has taken it out of state, so this result must put it back.
    const progress = stored ?? (prior ? undefined : before);
    if (!progress || !(error instanceof ElementError)) throw error;
    diagnostics.fail(report.describeFailure(error));
    return finish(progress);
  }
}

/**
 * The CLI taints a resource whose create has failed part-way, and the next apply deletes it before it creates it again. That
 * could turn LDAP or single sign-on off, so such a delete leaves the object for the create to finish. An account is really
 * deleted, because it would be in no state if the apply stopped before the create.
 */
function handOver({ operation, report }: TerraformCall, stored: Stored, label: string): void {
  const unconfirmed = Object.keys(stored.inputs).map((field) => [field]);
  operation.handedOver.set(label, { ...stored, unconfirmed });
  report.warn(
    `nothing was deleted, so that the create can finish it. If this apply stops before that, adopt it with ${operation.wording.importOf(stored.id)}.`,
  );
}

const LEFT = "left on the cluster, because another resource stands for it.";

async function removeUnlessWanted(call: TerraformCall, stored: Stored): Promise<void> {
  const { definition, operation, notes } = call;
  if (!operation.guard.beforeDelete(call, stored)) return;
  const { creates } = notes;
  const isCreatedAgain = creates !== undefined && creates === claimantOf(call, stored.inputs)?.name.label;
  if (definition.isClusterWide && stored.isUnfinished && isCreatedAgain) handOver(call, stored, creates);
  else if (definition.takesOver && operation.guard.isStillWanted(call, stored)) call.report.info(LEFT);
  else await writes.remove(call, stored);
}

export function remove(call: TerraformCall, prior: Row): Promise<void> {
  const stored = decode(call.definition, prior, call.notes);
  return recordingOutcome(call, () => removeUnlessWanted(call, stored), stored);
}
