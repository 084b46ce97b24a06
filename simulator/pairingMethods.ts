// Pairing with another cluster, as far as it concerns logins. No other cluster takes part.
import { randomBytes } from "node:crypto";
import * as z from "zod";
import type { Cluster } from "./cluster";
import { type Method, method } from "./method";

/** Makes the peer's login, and returns the pair's ID. */
function addPeer(cluster: Cluster): number {
  const [username, password] = [`__SF_pair_${randomBytes(8).toString("hex")}`, randomBytes(16).toString("hex")];
  const hidden = cluster.quirks.pairingAccount === "hidden";
  cluster.add({ username, password, access: ["administrator"], hidden });
  const clusterPairID = cluster.pairs.length + 1;
  cluster.pairs.push({ clusterPairID });
  return clusterPairID;
}

export const pairingMethods: Record<string, Method> = {
  ListClusterPairs: method("9.6", "admins", {}, (_, { cluster }) => ({ clusterPairs: cluster.pairs })),
  StartClusterPairing: method("9.6", "administrator", {}, (_, { cluster }) => ({
    clusterPairID: addPeer(cluster),
    clusterPairingKey: randomBytes(32).toString("hex"),
  })),
  CompleteClusterPairing: method("9.6", "administrator", { clusterPairingKey: z.string() }, (_, { cluster }) => ({
    clusterPairID: addPeer(cluster),
  })),
};
