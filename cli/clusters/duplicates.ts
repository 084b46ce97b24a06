import { compareClusters, type Identity } from "../../provider/cluster/identity";
import { quote } from "../../provider/util/quote";

/** Maps each entry of a fleet to the first entry that leads to the same cluster, if that is another one. */
export function findDuplicates<T>(entries: T[], identityOf: (entry: T) => Partial<Identity> | undefined): Map<T, T> {
  const firsts: [entry: T, identity: Partial<Identity>][] = [];
  const duplicates = new Map<T, T>();
  for (const entry of entries) {
    const identity = identityOf(entry);
    if (!identity) continue;
    const first = firsts.find(([, other]) => compareClusters(identity, other) === "same");
    if (first) duplicates.set(entry, first[0]);
    else firsts.push([entry, identity]);
  }
  return duplicates;
}

export const describeDuplicate = (first: string, duplicate: string): string =>
  `${quote(first)} and ${quote(duplicate)} are one cluster. Keep one of the two.`;
