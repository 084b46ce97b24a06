import { announce } from "../../lifecycle/announce";
import { warnOfFoundDrift } from "../../lifecycle/drift";
import { claimantOf } from "../../lifecycle/ownership";
import { asMove, type Plan, planChange } from "../../lifecycle/plan";
import type { Stored } from "../../lifecycle/stored";
import { pick, type Props } from "../../util/json";
import { type Path, valueAt } from "../../util/paths";
import type { PulumiCall } from "./call";
import { decode, findingKeys } from "./codec";
import { ignoredInState, withIgnored } from "./ignored";
import { newlySecret } from "./marks";
import { isMoving } from "./moves";

export interface PropertyChange {
  path: Path;
  kind: "add" | "update" | "delete";
}

export interface DiffResult {
  stored: Stored;
  plan: Plan;
  changes: PropertyChange[];
  /** Whether the settings now name another address than state does. Only the cluster can say if it is the same one. */
  hasNewAddress: boolean;
}

function changeAt(path: Path, state: Props, inputs: Props): PropertyChange {
  if (valueAt(inputs, path) === undefined) return { path, kind: "delete" };
  return { path, kind: valueAt(state, path) === undefined ? "add" : "update" };
}

/** Compares a resource's outputs with its inputs. The engine also calls it after a refresh, with the inputs from before. */
export async function diff(call: PulumiCall, id: string, olds: Props, news: Props): Promise<DiffResult> {
  const { definition, operation, request } = call;
  const stored = decode(definition, id, olds);
  const found = operation.foundDrift.get(stored.instance);
  operation.foundDrift.delete(stored.instance);
  if (found) warnOfFoundDrift(call, found, news);

  let plan = planChange(call, stored, news);
  const { inputs, newTargets } = plan;
  const { address } = operation.clusters.settings.expectedIdentity(news);
  const hasNewAddress = address === undefined ? newTargets.length > 0 : address !== stored.cluster.address;
  const mayMove = newTargets.length > 0 && hasNewAddress;
  if (mayMove && (await isMoving(call, stored, news))) {
    const isGuess = request.preview && plan.action !== "replace";
    if (isGuess) operation.plannedMoves.set(call.key, { call, engineId: id, stored, news });
    plan = asMove(call, stored, plan);
  }

  // A diff without a check before it belongs to a refresh, and says nothing about what the program wants.
  const claimant = claimantOf(call, inputs);
  if (claimant && operation.ownership.claims.find(claimant)) {
    if (plan.action !== "replace") {
      operation.ownership.claimExclusively(call, inputs, "hold", {
        identity: mayMove ? undefined : stored.cluster,
        objectId: stored.isGone ? undefined : stored.id,
        isAdopted: request.wasJustImported,
      });
    }
    plan = withIgnored(call, plan, await ignoredInState(call, stored));
    announce(call, stored, plan);
  } else if (claimant) {
    plan = { ...plan, savesState: false };
  }

  const byTime = Object.keys(plan.outputs).filter(
    (name) => definition.meta.get(name)?.followsTime && plan.action === "recreate" && plan.outputs[name] !== olds[name],
  );
  // A new target is a change even if it leads to the same cluster, because a refresh and a delete read it from state.
  const wholeKeys = [...findingKeys(definition, stored), ...newTargets, ...newlySecret(request, olds), ...byTime];
  const paths = [...plan.paths, ...wholeKeys.map((key) => [key])];
  const after = { ...news, ...inputs, ...pick(plan.outputs, byTime) };
  return { stored, plan, changes: paths.map((path) => changeAt(path, olds, after)), hasNewAddress };
}
