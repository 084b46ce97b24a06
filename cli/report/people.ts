// The accounts of a fleet, by the person or the group that they stand for.
import { managesAdmins } from "../../provider/cluster/admins/access";
import { usernameKey } from "../../provider/cluster/admins/usernames";
import { cached } from "../../provider/util/cached";
import type { ReportedAccount, ClusterReport } from "./model";

export interface Person {
  username: string;
  authMethod: string;
  /** A cluster that tells upper from lower case may have several. */
  accounts: Map<ClusterReport, ReportedAccount[]>;
}

/** Text that is equal for accounts whose names stand for the same person. */
export const personKey = ({ username, authMethod }: Pick<ReportedAccount, "username" | "authMethod">): string =>
  `${authMethod} ${usernameKey(username, authMethod)}`;

/** Everyone who has an account on one of the clusters, in the order of their names. Element's own accounts stand for nobody. */
export function peopleIn(clusters: ClusterReport[]): Person[] {
  const people = new Map<string, Person>();
  for (const cluster of clusters) {
    for (const account of cluster.admins ?? []) {
      const { username, authMethod, marks } = account;
      if (marks.includes("element")) continue;
      const person = cached(people, personKey(account), (): Person => ({ username, authMethod, accounts: new Map() }));
      cached(person.accounts, cluster, (): ReportedAccount[] => []).push(account);
    }
  }
  const order = (person: Person): string => person.username.toLowerCase();
  return [...people.values()].sort((a, b) => Number(order(a) > order(b)) - Number(order(a) < order(b)));
}

export type AccessLevel = "administrator" | "managesAdmins" | "changes" | "reads" | "none";

/** The most that this access allows. A type that is not known counts as one that changes things. */
export function accessLevel(access: string[]): AccessLevel {
  if (access.includes("administrator")) return "administrator";
  if (managesAdmins(access)) return "managesAdmins";
  if (access.some((type) => type !== "read" && type !== "reporting")) return "changes";
  return access.length > 0 ? "reads" : "none";
}
