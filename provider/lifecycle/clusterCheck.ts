// Whether the settings still lead to the cluster that a resource was made on.
import { ElementError } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import { compareClusters, type Identity, type Verdict } from "../cluster/identity";
import { endpointOrigin, endpointVariable } from "../cluster/settings/resolve";
import { TARGET, type Target } from "../cluster/settings/sources";
import { pick, sameJson } from "../util/json";
import type { Call } from "./call";
import { recordClusterOf } from "./journalEntries";
import type { Stored } from "./stored";

/** An endpoint whose address and identity both differ from those of every known resource is taken for a mistake. */
function refuseStrayEndpoint(call: Call, target: Target, cluster: Cluster, known: Identity[], advice = ""): void {
  const { clusters, wording, policy } = call.operation;
  // A cluster that was rebuilt has another identity too, but it keeps its address.
  const isElsewhere = (identity: Identity): boolean =>
    identity.address !== cluster.identity.address && compareClusters(identity, cluster.identity) === "other";
  if (known.length === 0 || !known.every(isElsewhere) || policy.isMovingTo?.(call, cluster.address)) return;
  const origin = endpointOrigin(target, clusters.sources);
  throw new ElementError(
    `${origin.replace(/^the /, "The ")} names ${cluster.address}, which is not the cluster that this ${wording.scope}'s resources were made on, so nothing was changed. Correct it, and the settings that go with it.${wording.staleSetting(origin)} To move to that cluster on purpose, ${wording.move(cluster.address)}.${advice}`,
  );
}

/** For a resource that has no state yet. The others that have the same settings tell which cluster is right. */
export async function compareWithOtherResources(call: Call, target: Target, cluster: Cluster): Promise<void> {
  // A connection is the resource's own, so no other resource can tell that it is wrong.
  if (target.connection != null || !call.otherResources) return;
  const known = await call.otherResources.clustersNamed(target.cluster);
  const { clusters, wording } = call.operation;
  const variable = endpointVariable(target, clusters.sources);
  if (known === undefined && variable !== undefined) {
    throw new ElementError(
      `${variable} may be left from another cluster, and the provider cannot read the ${wording.scope}'s state to find out, so nothing was changed. ${wording.readState} Or set ${wording.setting("endpoint")}.`,
    );
  }
  refuseStrayEndpoint(call, target, cluster, known ?? []);
}

/** Connects to the target's cluster, and compares it with the one in state. It fails rather than guess, with `advice`. */
export async function compareWithState(
  call: Call,
  stored: Stored,
  target: Target,
  advice?: string,
): Promise<{ cluster: Cluster; verdict: Verdict }> {
  const { clusters, wording } = call.operation;
  if (call.operation.journal) recordClusterOf(call, target, stored);
  const cluster = await clusters.cluster(target);
  // A resource that has a new `cluster` or `connection` is moving because the program says so.
  const isMoving = !sameJson(stored.target, pick({ ...target }, TARGET));
  if (!isMoving) refuseStrayEndpoint(call, target, cluster, [stored.cluster], advice);
  const verdict = compareClusters(stored.cluster, cluster.identity);
  if (verdict !== "unclear" || stored.target.cluster === target.cluster) return { cluster, verdict };
  throw new ElementError(
    `Cannot tell whether ${cluster.address} is the cluster that ${call.report.label} is on, because both show one certificate. Give the provider's account the reporting access, which reads a cluster's UUID, and run ${wording.refresh}.`,
  );
}
