// Whether the settings still lead to the cluster that a resource was made on.
import { ElementError } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import { compareClusters, type Identity, type Verdict } from "../cluster/identity";
import { endpointVariable } from "../cluster/settings/resolve";
import type { Target } from "../cluster/settings/sources";
import type { Call } from "./call";
import type { Stored } from "./stored";

/**
 * Suppose that an environment variable, or a setting that the engine distrusts, names a cluster whose address and identity
 * both differ from those of every known resource. That is taken for a mistake, and fails.
 */
export async function refuseStrayEndpoint(
  { operation: { clusters, wording, policy } }: Call,
  target: Target,
  cluster: Cluster,
  knownClusters: () => Identity[] | Promise<Identity[]>,
): Promise<void> {
  const variable = endpointVariable(target, clusters.sources);
  if (variable === undefined && !policy.distrustsEndpoint) return;
  // A cluster that was rebuilt has another identity too, but it keeps its address.
  const isElsewhere = (identity: Identity): boolean =>
    identity.address !== cluster.identity.address && compareClusters(identity, cluster.identity) === "other";
  const known = await knownClusters();
  if (known.length === 0 || !known.every(isElsewhere)) return;
  throw new ElementError(
    `${variable ?? "The provider's endpoint"} names ${cluster.address}, which is not the cluster that this ${wording.scope}'s resources were made on, so nothing was changed. Correct it, and the settings that go with it. To move to that cluster on purpose, ${wording.move(cluster.address)}.`,
  );
}

/** Connects to the target's cluster, and compares it with the one in state. It fails rather than guess. */
export async function compareWithState(
  call: Call,
  stored: Stored,
  target: Target,
): Promise<{ cluster: Cluster; verdict: Verdict }> {
  const { clusters, wording } = call.operation;
  const cluster = await clusters.cluster(target);
  // A resource that has just lost its `cluster` or its `connection` is moving because the program says so.
  const hadOwnTarget = Object.keys(stored.target).length > 0;
  await refuseStrayEndpoint(call, target, cluster, () => (hadOwnTarget ? [] : [stored.cluster]));
  const verdict = compareClusters(stored.cluster, cluster.identity);
  if (verdict !== "unclear" || stored.target.cluster === target.cluster) return { cluster, verdict };
  throw new ElementError(
    `Cannot tell whether ${cluster.address} is the cluster that ${call.report.label} is on, because both show one certificate. Give the provider's account the reporting access, which reads a cluster's UUID, and run ${wording.refresh}.`,
  );
}
