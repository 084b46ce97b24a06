// Decides whether a program declares an account's end date as the input, or leaves it among the attributes.
// An adoption must neither remove an account nor be refused.
import type { Admin } from "../../provider/client/objects";
import type { Wording } from "../../provider/client/wording";
import type { Admins } from "../../provider/cluster/admins/admins";
import { PRIMARY_ID } from "../../provider/cluster/admins/builtIn";
import { END_DATE, endDateIn, hasEnded, splitEndDate } from "../../provider/resources/clusterAdmin/endDate";
import type { Props } from "../../provider/util/json";

export interface EndDateRules {
  /** Whether the engine can adopt an account with the input, and plan no change. */
  asInput: boolean;
  /** Whether the command may be logged in as this account. */
  mayBeOwn(admin: Admin): boolean;
  wording: Wording;
}

export async function endDateRules({ list, own }: Admins, asInput: boolean, wording: Wording): Promise<EndDateRules> {
  // To find an LDAP login takes a request, which most clusters can be spared.
  const isAtStake = list.all().some(({ authMethod, attributes }) => authMethod === "Ldap" && endDateIn(attributes));
  const found = isAtStake ? await own.find() : own.local;
  const mayBeOwn = ({ clusterAdminID, authMethod }: Admin): boolean =>
    found ? found.clusterAdminID === clusterAdminID : authMethod === "Ldap";
  return { asInput, mayBeOwn, wording };
}

export function declareEndDate(
  admin: Admin,
  rules: EndDateRules,
): { attributes: Props; expiresAt?: string; note?: string } {
  const { attributes, clusterAdminID } = admin;
  const expiresAt = endDateIn(attributes);
  if (expiresAt === undefined || clusterAdminID === PRIMARY_ID || rules.mayBeOwn(admin)) return { attributes };
  const move = `move ${END_DATE} out of the attributes, to the input ${rules.wording.field("expiresAt")}, after the adoption`;
  if (hasEnded({ expiresAt }, Date.now))
    return { attributes, note: `Its end date has passed. To remove the account, ${move}.` };
  if (rules.asInput) return splitEndDate(attributes, expiresAt);
  return { attributes, note: `For the account to end at its end date, ${move}.` };
}
