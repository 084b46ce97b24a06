// A plan is offline, so a new name for the same cluster can look like a move to another one. The engine then asks for a
// replacement. Its create and its delete find out the truth, and leave the object where it is.
import type { Props } from "../../util/json";
import { isOtherCluster } from "../../lifecycle/clusterCheck";
import type { Resource } from "./call";
import type { Outputs } from "./codec";

/** A replacement whose only reason is a guess that the resource's new settings lead to another cluster. */
export interface PlannedMove {
  /** The resource as its diff had it, with its options and the secrets of its state. */
  resource: Resource;
  id: string;
  state: Outputs;
  news: Props;
}

/** The move that was planned for this resource, if it turns out to stay on one cluster. */
export async function needlessMove({ operation, label }: Resource): Promise<PlannedMove | undefined> {
  const move = operation.plannedMoves.get(label);
  if (!move) return undefined;
  const { resource, state, news } = move;
  return isOtherCluster(resource, state, news, await operation.clusters.cluster(news)) ? undefined : move;
}
