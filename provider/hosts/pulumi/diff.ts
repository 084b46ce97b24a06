import { TARGET } from "../../cluster/settings/sources";
import { warnOfFoundDrift, warnOfRecordedDrift } from "../../lifecycle/drift";
import { claimantOf } from "../../lifecycle/ownership";
import { consequencesOf, makePlan, mustRemake } from "../../lifecycle/plan";
import { announceRemake, fieldsThatReplace } from "../../lifecycle/remake";
import { stateOf } from "../../lifecycle/stored";
import { cached } from "../../util/cached";
import { type Props, sameJson } from "../../util/json";
import { type Path, valueAt } from "../../util/paths";
import type { PulumiCall } from "./call";
import { decode, findingKeys } from "./codec";
import { newlySecret } from "./marks";
import { isMoving } from "./moves";

export interface Change {
  path: Path;
  kind: "add" | "update" | "delete";
}

export interface DiffResult {
  changes: Change[];
  /** The inputs whose change needs a new object. */
  replaces: string[];
  /** It applies to any replacement, including one that a resource option brings about. */
  deleteBeforeReplace: boolean;
  /** Whether the settings now name another address than state does. Only the cluster can say if it is the same one. */
  hasNewAddress: boolean;
}

function changeAt(path: Path, state: Props, inputs: Props): Change {
  if (valueAt(inputs, path) === undefined) return { path, kind: "delete" };
  return { path, kind: valueAt(state, path) === undefined ? "add" : "update" };
}

/** Compares a resource's outputs with its inputs. The engine also calls it after a refresh, with the inputs from before. */
export async function diff(call: PulumiCall, id: string, olds: Props, news: Props): Promise<DiffResult> {
  const { definition, operation, request } = call;
  const stored = decode(definition, id, olds);
  const told = (): Set<string> => cached(operation.toldDrift, stored.instance, () => new Set());
  const found = operation.foundDrift.get(stored.instance);
  operation.foundDrift.delete(stored.instance);
  if (found) warnOfFoundDrift(call, found, news, told());

  const { inputs, paths } = makePlan(call, stored, news);
  // A new target is a change even if it leads to the same cluster, because a refresh and a delete read it from state.
  const newTargets = TARGET.filter((key) => !sameJson(stored.target[key], news[key]));
  const { address } = operation.clusters.expectedIdentity(news);
  const hasNewAddress = address === undefined ? newTargets.length > 0 : address !== stored.cluster.address;
  const mayMove = newTargets.length > 0 && hasNewAddress;
  const moves = mayMove && (await isMoving(call, stored, news));

  const { deletesFirst = false, warning } = consequencesOf(call, stateOf(stored), inputs);
  const needNewObject = fieldsThatReplace(call, stored, inputs);
  const replaces = [...needNewObject, ...(moves ? newTargets : [])];
  if (moves && request.preview && needNewObject.length === 0)
    operation.plannedMoves.set(call.key, { call, engineId: id, stored, news });

  const claimant = claimantOf(call, inputs);
  const isInProgram = claimant !== undefined && operation.ownership.claims.find(claimant) !== undefined;
  if (isInProgram && stored.drift && newTargets.length === 0) warnOfRecordedDrift(call, stored, inputs, told());
  if (isInProgram && replaces.length === 0) {
    const identity = mayMove ? undefined : stored.cluster;
    const objectId = stored.isGone ? undefined : stored.id;
    call.operation.ownership.claimExclusively(call, inputs, "hold", {
      identity,
      objectId,
      isAdopted: request.wasJustImported,
    });
    if (mustRemake(call, stored, inputs)) announceRemake(call, stored, inputs);
    if (warning !== undefined) call.report.warn(warning);
  }

  const wholeKeys = [...findingKeys(definition, stored), ...newTargets, ...newlySecret(request, olds)];
  const wanted = { ...news, ...inputs };
  return {
    changes: [...paths, ...wholeKeys.map((key) => [key])].map((path) => changeAt(path, olds, wanted)),
    replaces,
    deleteBeforeReplace: deletesFirst && !moves && claimant?.name.group === claimantOf(call, stored.inputs)?.name.group,
    hasNewAddress,
  };
}
