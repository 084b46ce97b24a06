import { setTimeout as sleep } from "node:timers/promises";
import { ElementError } from "../../client/errors";
import type { Identity } from "../../cluster/identity";
import type { Run } from "./call";

const LONGEST_WAIT_MS = 5000;

/**
 * Asks a cluster who it is, for the plan of a new resource. That has no identity in state, so without a pinned certificate
 * the guard could not tell its cluster from any other. The plan goes on without an answer, as it may have no way there.
 */
export async function askIdentity({ cli, clusters, hasUnknownSettings }: Run): Promise<Identity | undefined> {
  const isPinned = clusters.expectedIdentity({}).certificate !== undefined;
  if (isPinned || hasUnknownSettings || !cli?.command.refreshes) return undefined;
  try {
    return (await Promise.race([clusters.cluster({}), sleep(LONGEST_WAIT_MS, undefined, { ref: false })]))?.identity;
  } catch (error) {
    if (error instanceof ElementError) return undefined;
    throw error;
  }
}
