import { findTwins } from "../clusters/twins";
import type { ClusterReport } from "./model";

/** Keeps one entry for each cluster whose accounts were read: the one that has read the most. It lists the others' names. */
export function withoutTwins(clusters: ClusterReport[]): ClusterReport[] {
  const gaps = ({ notRead }: ClusterReport): number => Object.keys(notRead).length;
  const twins = findTwins(
    clusters.toSorted((a, b) => gaps(a) - gaps(b)),
    ({ uuid, endpoint, admins }) => (admins ? { uuid, address: endpoint } : undefined),
  );
  for (const [twin, kept] of twins) (kept.otherNames ??= []).push(twin.name);
  return clusters.filter((cluster) => !twins.has(cluster));
}
