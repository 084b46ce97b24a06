import { ElementError } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import { compareClusters, type Identity, type Verdict } from "../cluster/identity";
import { endpointVariable } from "../cluster/settings/resolve";
import type { Props } from "../util/json";
import { CallContext } from "./context";
import type { Resource } from "../hosts/pulumi/call";
import type { Outputs } from "../hosts/pulumi/codec";

/** Refuses a cluster that only an environment variable names, when the stack's resources are all on other ones. */
function refuseStrayVariable({ operation }: Resource, known: Identity[], target: Props, cluster: Cluster): void {
  const { sources } = operation.clusters;
  const variable = endpointVariable(target, sources);
  // A cluster that was rebuilt has another identity too, but it keeps its address.
  const isElsewhere = (identity: Identity): boolean =>
    identity.address !== cluster.identity.address && compareClusters(identity, cluster.identity) === "other";
  if (variable === undefined || known.length === 0 || !known.every(isElsewhere)) return;
  throw new ElementError(
    `${variable} names ${cluster.address}, which is not the cluster that this stack's resources were made on, so nothing was changed. Correct the variable, and the others that go with it. To move to that cluster on purpose, ${sources.wording.move(cluster.address)}.`,
  );
}

/** Compares the cluster that `target` picks with the one in state. It fails where a variable has led astray. */
export function compareWithState(resource: Resource, state: Outputs, target: Props, cluster: Cluster): Verdict {
  // A resource that has just lost its `cluster` or its `connection` is moving because the program says so.
  if (state.cluster == null && state.connection == null)
    refuseStrayVariable(resource, [state.__cluster], target, cluster);
  return compareClusters(state.__cluster, cluster.identity);
}

/** The same guard for a resource that has no state yet. It goes by the others that have the same settings. */
export async function guardNewResource(resource: Resource, target: Props, cluster: Cluster): Promise<void> {
  const { clusters, stackState } = resource.operation;
  const { stack } = resource.request;
  if (stack === undefined || endpointVariable(target, clusters.sources) === undefined) return;
  const stored = (await stackState.resources(stack)) ?? [];
  const peers = stored.filter(
    ({ provider, outputs }) =>
      provider === clusters.sources.provider && outputs.cluster == null && outputs.connection == null,
  );
  refuseStrayVariable(
    resource,
    peers.flatMap((peer) => peer.cluster ?? []),
    target,
    cluster,
  );
}

/**
 * Whether the cluster that `target` picks is another than the one which the resource was made on. If that is unclear
 * although the resource now names another cluster, this fails rather than guess.
 */
export function isOtherCluster(resource: Resource, state: Outputs, target: Props, cluster: Cluster): boolean {
  const verdict = compareWithState(resource, state, target, cluster);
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
