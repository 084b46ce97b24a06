// Whose changes the monitor expects.
import type { Admins } from "../../cluster/admins/admins";
import { PRIMARY_ID } from "../../cluster/admins/builtIn";
import { sameDistinguishedName } from "../../cluster/admins/distinguishedName";

interface Authored {
  user?: string;
}

/** The log has a distinguished name in lower case. An IdP name has an equals sign too, but keeps its case and has no comma. */
const isLoggedAs = (name: string, user: string): boolean =>
  name === user || (user.includes(",") && user === user.toLowerCase() && sameDistinguishedName(name, user));

export const isByOneOf = (names: string[], { user }: Authored): boolean =>
  user !== undefined && names.some((name) => isLoggedAs(name, user));

/** The primary admin's name, if the provider logs in as that. An account that may not list the admins is another one. */
export function sharedLogin(admins: Admins | undefined): string | undefined {
  const own = admins?.own.local;
  return own?.clusterAdminID === PRIMARY_ID ? own.username : undefined;
}

/**
 * The log may have the provider under its distinguished name, and may spell a local name as it was typed. Another case is
 * the same account only on a cluster that ignores case.
 */
export async function withoutTrusted<Change extends Authored>(
  changes: Change[],
  names: string[],
  admins: Admins | undefined,
): Promise<Change[]> {
  const others = changes.filter((change) => !isByOneOf(names, change));
  if (admins && !admins.own.local && others.length > 0) {
    const own = (await admins.own.findInDirectory())?.userDN;
    return others.filter(({ user }) => !own || user === undefined || !sameDistinguishedName(own, user));
  }
  const isRespelt = ({ user }: Authored): boolean => names.some((name) => name.toLowerCase() === user?.toLowerCase());
  if (!others.some(isRespelt) || !admins?.own.local || !(await admins.own.clusterIgnoresCase())) return others;
  return others.filter((change) => !isRespelt(change));
}
