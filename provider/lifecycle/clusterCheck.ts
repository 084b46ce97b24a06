import { ElementError } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import { compareClusters } from "../cluster/identity";
import type { Props } from "../util/json";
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
