import { ElementError } from "../client/errors";
import { compareClusters } from "../cluster/identity";
import { quote } from "../util/quote";
import { type Claim, SKIPPED } from "./claims";
import { openSameCluster } from "./clusterCheck";
import type { CallContext } from "./context";
import type { ObjectName } from "../schema/definition";
import { needlessMove } from "./moves";
import type { Resource } from "./resource";
import { type Outputs, ownOutputs } from "./state";

/** Fails if the program declares the object, or may do so, although no resource is known to have it. */
function guardDeclared(resource: Resource, context: CallContext, id: string, name: Required<ObjectName>): void {
  const { claims } = resource.operation;
  const refuse = ({ resource: other }: Claim, reason: string): never => {
    throw new ElementError(`Not deleted, because the resource ${quote(other)} ${reason}`);
  };
  const declared = claims.near(name, context.location);
  const [failed] = claims.near(SKIPPED, context.location);
  if (failed && declared.length === 0 && resource.definition.find) {
    refuse(
      failed,
      "has failed, and one that depends on it may declare the same object. Mend that resource, and run again.",
    );
  }
  for (const claim of declared) {
    if (claim.failed) {
      refuse(
        claim,
        "declares the same object and could not take it over. Follow the advice in the error for that resource.",
      );
    }
    if (claim.cannotCreate !== undefined && claim.objectId === undefined) {
      refuse(claim, `could not make it again: ${claim.cannotCreate}`);
    }
  }
  for (const claim of claims.onAnyCluster(name)) {
    const isUnclear = claim.identity && compareClusters(claim.identity, context.cluster.identity) === "unclear";
    if (isUnclear && claim.isAdopted && claim.objectId === id) {
      refuse(
        claim,
        "has adopted what may be the same object, at another address that shows the same certificate. Give the provider's account the reporting access, which tells clusters apart, and run `pulumi up --refresh`.",
      );
    }
  }
}

/** Deletes a resource's object, unless the running program still wants it under another resource. */
export async function remove(resource: Resource, resourceId: string, state: Outputs): Promise<void> {
  if (state.deleted || (await needlessMove(resource))?.id === resourceId) return;
  const id = state.__id ?? resourceId;
  const context = await openSameCluster(resource, state, state, "");
  const name = resource.claimName(state);
  const claims = name ? resource.operation.claims.near(name, context.location) : [];
  const holder = claims.find(({ objectId }) => objectId === id);
  if (holder) {
    resource.info(`left on the cluster, because the resource ${quote(holder.resource)} now stands for it.`);
    return;
  }
  if (name) guardDeclared(resource, context, id, name);
  await resource.definition.delete(context, { id, state: ownOutputs(state) });
}
