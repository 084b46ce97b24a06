// The changes that the refreshes and the monitors have found.
import type { Word } from "../../provider/cluster/words";
import type { DriftEntry } from "../../provider/lifecycle/journal";
import { contentOf, rankOf, type ReviewChange } from "./change";
import type { Clusters } from "./clusters";
import { ofType } from "./journal";
import type { Run } from "./run";

export interface Advice {
  cluster: string;
  words: Word[];
}

export interface Found {
  changes: ReviewChange[];
  /** What to do about the changes that the monitors have found. */
  advice: Advice[];
}

const keyOf = (...parts: unknown[]): string => JSON.stringify(parts);

/** The last word on each resource's drift. */
const latestDrift = ({ entries }: Run): DriftEntry[] => [
  ...new Map(ofType(entries, "drift").map((entry) => [keyOf(entry.instance, entry.scope), entry])).values(),
];

export function foundIn(run: Run, clusters: Clusters): Found {
  const entries = latestDrift(run);
  const changes = entries.flatMap((resource) =>
    resource.changes.map((change): ReviewChange => {
      const cluster = clusters.idIn(run, change.cluster);
      const content = contentOf(change);
      return { ...change, cluster, resource, content, identity: keyOf(cluster, content, change.eventId, change.time) };
    }),
  );
  const advice = entries.flatMap((entry) =>
    entry.advice.map((words) => ({ cluster: clusters.idIn(run, entry.cluster), words })),
  );
  return { changes, advice };
}

/** Leaves out each logged change that some drift tells of as well, unless that would hide something worse. */
export function withoutEchoes(changes: ReviewChange[]): ReviewChange[] {
  const worstDrift = new Map<string, number>();
  const lastAccessEvent = new Map<string, number>();
  for (const change of changes) {
    const { origin, cluster, eventId, part, account } = change;
    if (eventId === undefined) continue;
    const [ofEvent, ofAccount] = [keyOf(cluster, eventId, part), keyOf(cluster, account)];
    if (origin === "drift") worstDrift.set(ofEvent, Math.min(worstDrift.get(ofEvent) ?? Infinity, rankOf(change)));
    else if (part === "access") lastAccessEvent.set(ofAccount, Math.max(lastAccessEvent.get(ofAccount) ?? 0, eventId));
  }
  return changes.filter((change) => {
    const { origin, cluster, eventId, part, account } = change;
    const rankOfDrift = worstDrift.get(keyOf(cluster, eventId, part));
    if (origin !== "log" || rankOfDrift === undefined) return true;
    // The log has an account's whole access, and so overrates a small change. Of the last such call, the drift tells all.
    const isPresentAccess = part === "access" && lastAccessEvent.get(keyOf(cluster, account)) === eventId;
    return rankOf(change) < rankOfDrift && !isPresentAccess;
  });
}
