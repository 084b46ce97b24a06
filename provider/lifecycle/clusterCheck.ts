import { ElementError } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import { compareClusters } from "../cluster/identity";
import type { Props } from "../util/json";
import { CallContext } from "./context";
import type { Resource } from "./resource";
import type { Outputs } from "./state";

/**
 * Whether the cluster that `target` picks is another than the one which the resource was made on. If that is unclear
 * although the resource now names another cluster, this fails rather than guess.
 */
export function isOtherCluster(resource: Resource, state: Outputs, target: Props, cluster: Cluster): boolean {
  const verdict = compareClusters(state.__cluster, cluster.identity);
  if (verdict !== "unclear" || state.cluster === target.cluster) return verdict === "other";
  throw new ElementError(
    `Cannot tell whether ${cluster.address} is the cluster that ${resource.label} is on, because both show one certificate. Give the provider's account the reporting access, which reads a cluster's UUID, and run \`pulumi refresh\`.`,
  );
}

export async function openSameCluster(
  resource: Resource,
  state: Outputs,
  target: Props,
  advice: string,
): Promise<CallContext> {
  const context = await CallContext.open(resource, target);
  if (!isOtherCluster(resource, state, target, context.cluster)) return context;
  throw new ElementError(
    `${context.cluster.address} is not the cluster that this resource was made on, so nothing was changed. Point the stack back, or run \`pulumi refresh --run-program\` to forget what is on the old cluster.${advice}`,
  );
}
