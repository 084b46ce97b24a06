// The differences between the accounts that two reports have found on a cluster.
import { accessBeyond } from "../../provider/cluster/admins/access";
import { quote } from "../../provider/util/quote";
import type { Difference, ReportedAccount } from "./model";
import { describeAccess } from "./words";

export interface FoundDifference extends Difference {
  /** A changed account as it was. It helps to find the author, and is no part of the report. */
  before?: ReportedAccount;
}

export type ClusterDifference = Omit<FoundDifference, "cluster">;

const NOUNS: Partial<Record<string, string>> = { Ldap: "LDAP admin", Idp: "IdP admin" };

export function aboutAccount(kind: string, account: ReportedAccount, what: string): ClusterDifference {
  const { username, authMethod } = account;
  return { kind, username, account, text: `The ${NOUNS[authMethod] ?? "admin"} ${quote(username)} ${what}.` };
}

export function accountChange(old: ReportedAccount, account: ReportedAccount): ClusterDifference[] {
  const [gained, lost] = [accessBeyond(account.access, old.access), accessBeyond(old.access, account.access)];
  const parts = [
    old.clusterAdminId !== account.clusterAdminId && `was made again as ID ${account.clusterAdminId}`,
    gained.length > 0 && `gained ${describeAccess(gained)}`,
    lost.length > 0 && `lost ${describeAccess(lost)}`,
  ].filter(Boolean);
  return parts.length === 0 ? [] : [{ ...aboutAccount("changed", account, parts.join(" and ")), before: old }];
}
