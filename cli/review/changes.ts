// Makes one list of all that a run has told: each change once, without secret names, and the worst first.
import { describeEffect, SEVERITIES } from "../../provider/cluster/change";
import type { ResourceEntry } from "../../provider/lifecycle/journal";
import type { ReviewChange } from "./change";
import type { Deletion } from "./deletes";
import type { Secrets } from "./secrets";

const ORIGINS = ["drift", "log", "plan"];

const rankOf = ({ severity }: ReviewChange): number => SEVERITIES.indexOf(severity);
const textOf = (change: ReviewChange): string => describeEffect(change, change.origin);
const keyOf = (...parts: unknown[]): string => JSON.stringify(parts);

function plannedChanges(entries: ResourceEntry[], deletions: Deletion[]): ReviewChange[] {
  const withResource = new Set([
    ...entries.flatMap(({ cluster, object, plan }) => (plan ? keyOf(cluster, object?.label) : [])),
    ...deletions.map(({ cluster, label }) => keyOf(cluster, label)),
  ]);
  // The engine knows better than the provider what becomes of the old object in a replacement.
  const deleted = new Set(deletions.flatMap(({ instance }) => instance ?? []));
  const isReplaced = ({ instance = "", isDeclared }: ResourceEntry): boolean => !isDeclared && deleted.has(instance);
  const planned = entries
    .flatMap((entry) => (isReplaced(entry) ? [] : (entry.plan ?? []).map((change) => ({ ...change, resource: entry }))))
    .filter(({ cluster, unlessDeclared }) => !unlessDeclared || !withResource.has(keyOf(cluster, unlessDeclared)));
  return [...planned, ...deletions.flatMap(({ changes }) => changes)];
}

/** Leaves out each logged change that some drift tells of as well, unless that would hide something worse. */
function withoutEchoes(changes: ReviewChange[]): ReviewChange[] {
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

/** Within one severity, a new account comes first, and then what has happened already. */
const worstFirst = (a: ReviewChange, b: ReviewChange): number =>
  rankOf(a) - rankOf(b) ||
  Number(b.part === "addition") - Number(a.part === "addition") ||
  ORIGINS.indexOf(a.origin) - ORIGINS.indexOf(b.origin) ||
  textOf(a).localeCompare(textOf(b), "en") ||
  a.cluster.localeCompare(b.cluster, "en") ||
  (a.eventId ?? 0) - (b.eventId ?? 0);

/** `found` are the changes that the refreshes and the monitors have found. */
export function listChanges(
  found: ReviewChange[],
  entries: ResourceEntry[],
  deletions: Deletion[],
  secrets: Secrets,
): ReviewChange[] {
  const all = [...withoutEchoes(found), ...plannedChanges(entries, deletions)];
  // An apply plans twice, and each resource of a cluster tells of a change of trust.
  const distinct = new Map(
    all.map((change) => [keyOf(change.origin, change.cluster, textOf(change), change.eventId, change.time), change]),
  );
  return [...distinct.values()].map((change) => secrets.hideInChange(change)).sort(worstFirst);
}
