import { ElementError } from "../client/errors";
import { quote } from "../util/quote";
import type { Objection } from "./ownership";
import { openSameCluster } from "./clusterCheck";
import { needlessMove } from "../hosts/pulumi/moves";
import type { Resource } from "../hosts/pulumi/call";
import { type Outputs, ownOutputs } from "../hosts/pulumi/codec";

function refusal({ reason, claim }: Objection): string {
  if (reason === "cannotCreate") return `could not make it again: ${claim.cannotCreate ?? ""}`;
  if (reason === "perhapsSkipped")
    return "has failed, and one that depends on it may declare the same object. Mend that resource, and run again.";
  if (reason === "notTakenOver")
    return "declares the same object and could not take it over. Follow the advice in the error for that resource.";
  return "has adopted what may be the same object, at another address that shows the same certificate. Give the provider's account the reporting access, which tells clusters apart, and run `pulumi up --refresh`.";
}

/** Deletes a resource's object, unless the running program still wants it under another resource. */
export async function remove(resource: Resource, resourceId: string, state: Outputs): Promise<void> {
  if (state.deleted || (await needlessMove(resource))?.id === resourceId) return;
  const id = state.__id ?? resourceId;
  const context = await openSameCluster(resource, state, state, "");
  const claimant = resource.claimant(state);
  const objection = claimant && resource.operation.ownership.remove(claimant, id, context.location);
  if (objection?.reason === "held") {
    resource.info(`left on the cluster, because the resource ${quote(objection.claim.resource)} now stands for it.`);
    return;
  }
  if (objection && (objection.reason !== "perhapsSkipped" || resource.definition.find)) {
    throw new ElementError(
      `Not deleted, because the resource ${quote(objection.claim.resource)} ${refusal(objection)}`,
    );
  }
  await resource.definition.delete(context, { id, state: ownOutputs(state) });
}
