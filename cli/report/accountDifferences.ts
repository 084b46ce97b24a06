// The differences between the accounts that two reports have found on a cluster.
import { accessBeyond } from "../../provider/cluster/admins/access";
import { END_DATE } from "../../provider/resources/clusterAdmin/endDate";
import { sameJson } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";
import type { Difference, DifferingAccount, ReportedAccount } from "./model";
import { describeAccess, formatTime } from "./words";

/** What helps to find the author of a changed account, and is no part of the report. */
export interface AccountChange {
  before: ReportedAccount;
  hasOtherAttributes: boolean;
}

export interface FoundDifference extends Difference {
  change?: AccountChange;
}

export type ClusterDifference = Omit<FoundDifference, "cluster">;

/** What both reports show of an account's attributes. */
export interface Compared {
  keys: string[];
  hasEndDates: boolean;
}

const NOUNS: Partial<Record<string, string>> = { Ldap: "LDAP admin", Idp: "IdP admin" };

export function aboutAccount(kind: string, account: DifferingAccount, what: string): ClusterDifference {
  const { username, authMethod } = account;
  return { kind, username, account, text: `The ${NOUNS[authMethod] ?? "admin"} ${quote(username)} ${what}.` };
}

/** The values are in words, and absent where there is none. */
const describeNewValue = (name: string, old = "none", value = "none"): string =>
  `had its ${name} changed from ${old} to ${value}`;

/** Text stands in quotes, and any other value as JSON. */
function inWords(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  return typeof value === "string" ? quote(value) : JSON.stringify(value);
}

function attributeChanges(old: ReportedAccount, account: ReportedAccount, { keys, hasEndDates }: Compared): string[] {
  const hasOtherEndDate = hasEndDates && old.expiresAt !== account.expiresAt;
  const changes = keys
    .filter((key) => key !== END_DATE || !hasOtherEndDate)
    .flatMap((key) => {
      const [was, is] = [old, account].map(({ attributes = {} }) =>
        Object.hasOwn(attributes, key) ? attributes[key] : undefined,
      );
      return sameJson(was, is) ? [] : describeNewValue(`attribute ${quote(key)}`, inWords(was), inWords(is));
    });
  if (!hasOtherEndDate) return changes;
  const [was, is] = [old, account].map(({ expiresAt }) => expiresAt && formatTime(expiresAt));
  return [describeNewValue("end date", was, is), ...changes];
}

export function accountChange(old: ReportedAccount, account: ReportedAccount, compared: Compared): ClusterDifference[] {
  const [gained, lost] = [accessBeyond(account.access, old.access), accessBeyond(old.access, account.access)];
  const ofAttributes = attributeChanges(old, account, compared);
  const parts = [
    old.clusterAdminId !== account.clusterAdminId && `was made again as ID ${account.clusterAdminId}`,
    gained.length > 0 && `gained ${describeAccess(gained)}`,
    lost.length > 0 && `lost ${describeAccess(lost)}`,
    ...ofAttributes,
  ].filter(Boolean);
  if (parts.length === 0) return [];
  const change = { before: old, hasOtherAttributes: ofAttributes.length > 0 };
  return [{ ...aboutAccount("changed", account, parts.join(" and ")), change }];
}
