// A plan is offline, so a new name for the same cluster can look like a move to another one. The engine then asks for a
// replacement. Its create and its delete find out the truth, and leave the object where it is.
import { compareWithState } from "../../lifecycle/clusterCheck";
import type { Stored } from "../../lifecycle/stored";
import type { Props } from "../../util/json";
import type { PlannedMove, PulumiCall } from "./call";

/** Whether new settings lead to another cluster. A preview has to guess. */
export async function isMoving(call: PulumiCall, stored: Stored, news: Props): Promise<boolean> {
  if (!call.request.preview) return (await compareWithState(call, stored, news)).verdict === "other";
  const { address, certificate, certificates } = call.operation.clusters.settings.expectedIdentity(news);
  if (address === undefined) return false;
  // Several fingerprints may be those of several clusters, so a match among them tells nothing.
  if (certificates?.includes(stored.cluster.certificate) === false) return true;
  return certificate === undefined
    ? stored.target.cluster !== news.cluster
    : certificate !== stored.cluster.certificate;
}

/** The move that was planned for this resource, if it turns out to stay on one cluster. */
export async function needlessMove({ operation, key }: PulumiCall): Promise<PlannedMove | undefined> {
  const move = operation.plannedMoves.get(key);
  return move && (await compareWithState(move.call, move.stored, move.news)).verdict !== "other" ? move : undefined;
}
