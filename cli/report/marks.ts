import type { Admin, LdapConfiguration } from "../../provider/client/objects";
import { managesAdmins } from "../../provider/cluster/admins/access";
import { PRIMARY_ID } from "../../provider/cluster/admins/builtIn";
import { isBelow } from "../../provider/cluster/admins/distinguishedName";

type Membership = "group" | "mayBeGroup" | undefined;

const PERSONAL_ATTRIBUTE = /(^|[/:])(uid|e?mail|emailaddress|nameid|upn|username|eduPersonPrincipalName)\s*=/i;

/** Element does not say whether an entry stands for one person or for many, so the name has to tell. */
function membership({ username, authMethod }: Admin, ldap: LdapConfiguration | undefined): Membership {
  const firstPart = username.replace(/=.*/s, "=");
  if (authMethod === "Cluster" || PERSONAL_ATTRIBUTE.test(firstPart)) return undefined;
  if (authMethod !== "Ldap")
    return /group|role|member|affiliation|entitlement/i.test(firstPart) ? "group" : "mayBeGroup";
  if (ldap?.groupSearchType === "NoGroups") return undefined;
  const isAmongGroups = ldap && isBelow(username, ldap.groupSearchBaseDN) && !isBelow(username, ldap.userSearchBaseDN);
  return isAmongGroups || /,\s*(ou|cn)=[^,]*\bgroups?\s*(,|$)/i.test(username) ? "group" : "mayBeGroup";
}

interface MarkContext {
  ldap: LdapConfiguration | undefined;
  /** The IDs in the plain listing. */
  visibleIds: Set<number>;
  elementsOwn: Admin[];
}

/** What a reader should know about an account. */
export function marksOf(admin: Admin, { ldap, visibleIds, elementsOwn }: MarkContext): string[] {
  const marks = [
    admin.clusterAdminID === PRIMARY_ID && "primary",
    elementsOwn.includes(admin) && "element",
    !visibleIds.has(admin.clusterAdminID) && "hidden",
    membership(admin, ldap),
    managesAdmins(admin.access) && "makesAdministrators",
  ];
  return marks.filter((mark) => typeof mark === "string");
}
