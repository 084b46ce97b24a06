import { ElementError } from "../client/errors";
import { quote } from "../util/quote";
import { openSameCluster } from "./clusterCheck";
import type { Resource } from "./resource";
import { type Outputs, ownOutputs } from "./state";

/** Deletes a resource's object, unless the running program still wants it under another resource. */
export async function remove(resource: Resource, id: string, state: Outputs): Promise<void> {
  const context = await openSameCluster(resource, state, state, "");
  const name = resource.claimName(state);
  const claims = name ? resource.operation.claims.near(name, context.location) : [];
  const holder = claims.find(({ objectId }) => objectId === id);
  if (holder) {
    resource.info(`left on the cluster, because the resource ${quote(holder.resource)} now stands for it.`);
    return;
  }
  const failed = claims.find((claim) => claim.failed);
  if (failed) {
    throw new ElementError(
      `Not deleted, because the resource ${quote(failed.resource)} declares the same object and could not take it over. Follow the advice in the error for that resource.`,
    );
  }
  await resource.definition.delete(context, { id, state: ownOutputs(state) });
}
