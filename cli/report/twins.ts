import { findDuplicates } from "../clusters/duplicates";
import type { ClusterReport } from "./model";

/** Keeps one entry for each cluster whose accounts were read: the one that has read the most. It lists the others' names. */
export function withoutDuplicates(clusters: ClusterReport[]): ClusterReport[] {
  const gaps = ({ notRead }: ClusterReport): number => Object.keys(notRead).length;
  const duplicates = findDuplicates(
    clusters.toSorted((a, b) => gaps(a) - gaps(b)),
    ({ uuid, endpoint, admins }) => (admins ? { uuid, address: endpoint } : undefined),
  );
  for (const [duplicate, kept] of duplicates) (kept.otherNames ??= []).push(duplicate.name);
  return clusters.filter((cluster) => !duplicates.has(cluster));
}
