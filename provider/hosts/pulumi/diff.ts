import { type Props, sameJson } from "../../util/json";
import { type Path, valueAt } from "../../util/paths";
import { isOtherCluster } from "../../lifecycle/clusterCheck";
import { warnOfFoundDrift, warnOfRecordedDrift } from "../../lifecycle/drift";
import { makePlan } from "../../lifecycle/plan";
import { announceRemake, mustRemake, replacedByProgram } from "../../lifecycle/remake";
import type { Resource } from "./call";
import { TARGET } from "../../cluster/settings/sources";
import { type Outputs, ownOutputs } from "./codec";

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

/** A preview's guess at whether a new address is another cluster. */
function seemsToMove({ operation }: Resource, state: Outputs, news: Props): boolean {
  const { address, certificate } = operation.clusters.expectedIdentity(news);
  if (address === undefined) return false;
  return certificate === undefined ? state.cluster !== news.cluster : certificate !== state.__cluster.certificate;
}

/** Asks the cluster at a new address whether it is another one. */
async function moves(resource: Resource, state: Outputs, news: Props): Promise<boolean> {
  return isOtherCluster(resource, state, news, await resource.operation.clusters.cluster(news));
}

/** The inputs that the program now keeps secret, and that state still has in plain text. An update encrypts them. */
function newlySecret({ request: { secretInputs, secretOutputs } }: Resource, state: Outputs): string[] {
  if (secretOutputs === undefined) return [];
  return secretInputs.filter((name) => state[name] !== undefined && !secretOutputs.includes(name));
}

function changeAt(path: Path, state: Props, inputs: Props): Change {
  if (valueAt(inputs, path) === undefined) return { path, kind: "delete" };
  return { path, kind: valueAt(state, path) === undefined ? "add" : "update" };
}

/** Compares a resource's state with its inputs. The engine also calls it after a refresh, with the inputs from before. */
export async function diff(resource: Resource, id: string, state: Outputs, news: Props): Promise<DiffResult> {
  const { operation, request } = resource;
  const found = operation.foundDrift.get(state.__instance ?? "");
  operation.foundDrift.delete(state.__instance ?? "");
  if (found) warnOfFoundDrift(resource, found, news);

  const plan = makePlan(resource, state, news);
  const draft = resource.draft(plan.inputs);
  // A new target is a change even if it leads to the same cluster, because a refresh and a delete read it from state.
  const newTargets = TARGET.filter((key) => !sameJson(state[key], news[key]));
  const { address } = operation.clusters.expectedIdentity(news);
  const hasNewAddress = address === undefined ? newTargets.length > 0 : address !== state.__cluster.address;
  const mayMove = newTargets.length > 0 && hasNewAddress;
  const isMoving =
    mayMove && (request.preview ? seemsToMove(resource, state, news) : await moves(resource, state, news));
  const needNewObject = replacedByProgram(resource, state, draft);
  const replaces = [...needNewObject, ...(isMoving ? newTargets : [])];
  if (isMoving && request.preview && needNewObject.length === 0) {
    operation.plannedMoves.set(resource.label, { resource, id, state, news });
  }

  const { warning, deletesFirst = false } = resource.consequences(ownOutputs(state), draft);
  const name = resource.claimant(draft);
  const isInProgram = name !== undefined && operation.ownership.has(name);
  if (isInProgram && newTargets.length === 0) warnOfRecordedDrift(resource, state, plan.inputs);
  if (isInProgram && replaces.length === 0) {
    const identity = mayMove ? undefined : state.__cluster;
    resource.claimOrFail(draft, "hold", {
      identity,
      objectId: state.deleted ? undefined : (state.__id ?? id),
      isAdopted: request.wasJustImported,
    });
    if (mustRemake(resource, state, draft)) resource.warn(announceRemake(resource, state, draft));
    if (warning !== undefined) resource.warn(warning);
  }

  const findings = resource.findingsIn(state);
  const wholeProperties = [...findings, ...newTargets, ...newlySecret(resource, state)].map((key) => [key]);
  const keepsName = !isMoving && name?.group === resource.claimant(state)?.group;
  const wanted = { ...news, ...plan.inputs };
  return {
    changes: [...plan.paths, ...wholeProperties].map((path) => changeAt(path, state, wanted)),
    replaces,
    deleteBeforeReplace: deletesFirst && keepsName,
    hasNewAddress,
  };
}
