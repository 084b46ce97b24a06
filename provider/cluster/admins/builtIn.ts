// The accounts that Element makes for itself.
import type { ElementClient } from "../../client/client";
import { ignoreDenial } from "../../client/errors";
import type { Admin } from "../../client/objects";
import type { Wording } from "../../client/wording";
import { quote } from "../../util/quote";
import type { LoggedCall } from "../eventLog";
import { sameUsername } from "./usernames";

/** The ID of the admin that is made with the cluster. It cannot be removed, and its access cannot be changed. */
export const PRIMARY_ID = 1;

export const primaryAccessRefusal = (
  { assign }: Wording,
  { username, access }: Pick<Admin, "username" | "access">,
): string =>
  `${quote(username)} is the primary admin, whose access Element does not let anyone change. Declare ${assign("access", JSON.stringify(access))}.`;

/** Whether an account is named as Element's VASA admin is. Only the cluster's unique ID tells whether it is that one. */
export const resemblesVasaAdmin = ({ username, authMethod }: Admin): boolean =>
  authMethod === "Cluster" && /^vasa_admin_[0-9a-z]+$/.test(username);

/** Whether an account is the one through which Element serves VMware's storage API. */
export const isVasaAdmin = ({ username, authMethod }: Admin, uniqueId: string | undefined): boolean =>
  uniqueId !== undefined && authMethod === "Cluster" && username === `vasa_admin_${uniqueId}`;

/** Whether an account is named as the login is that pairing gives to another cluster. */
export const resemblesPairingAdmin = ({ username, authMethod }: Pick<Admin, "username" | "authMethod">): boolean =>
  authMethod === "Cluster" && /^__SF_pair_\S{16}$/i.test(username);

/** Whether an account has a name that one of Element's own could have. Such an account is never removed or adopted. */
export const mayBeElementsOwn = (admin: Admin, uniqueId: string | undefined): boolean =>
  resemblesPairingAdmin(admin) || (uniqueId === undefined ? resemblesVasaAdmin(admin) : isVasaAdmin(admin, uniqueId));

/** Element logs its own work under the name `internal`, which an account can have too. Only the address tells them apart. */
const isByElement = ({ user, ip = "0.0.0.0" }: LoggedCall): boolean => user === "internal" && ip === "0.0.0.0";

function wasAddedByUser({ username }: Admin, calls: LoggedCall[]): boolean {
  return calls.some((call) => {
    const added = call.method === "AddClusterAdmin" ? call.params?.username : undefined;
    return typeof added === "string" && sameUsername(added, username, "Cluster") && !isByElement(call);
  });
}

/** What a cluster shows of the accounts that it has made for itself. */
export interface Evidence {
  /** The hidden accounts must be among them, because a paired cluster's real login may be one. */
  admins: Admin[];
  uniqueId: string | undefined;
  calls: LoggedCall[];
  /** It is absent if the cluster does not show its pairs, or its hidden accounts. */
  pairCount?: number;
}

/**
 * The accounts that Element has made for its own work, so that they stand for no person. Anyone can choose such a name, and
 * no method tells which login a pair has. So if there are more logins than pairs, none of them counts.
 */
export function elementsOwnIn({ admins, uniqueId, calls, pairCount = 0 }: Evidence): Admin[] {
  const candidates = admins.filter((admin) => mayBeElementsOwn(admin, uniqueId) && !wasAddedByUser(admin, calls));
  const logins = candidates.filter(resemblesPairingAdmin);
  return [...candidates.filter((admin) => isVasaAdmin(admin, uniqueId)), ...(logins.length <= pairCount ? logins : [])];
}

/** The same among the accounts of a plain listing. It makes requests only if one is named as a paired cluster's login is. */
export async function findElementsOwn(client: ElementClient, evidence: Evidence): Promise<Admin[]> {
  const { admins } = evidence;
  if (!admins.some(resemblesPairingAdmin)) return elementsOwnIn(evidence);
  const [pairs, all] = await Promise.all([
    client.read("ListClusterPairs", {}).catch(ignoreDenial),
    client.read("ListClusterAdmins", { showHidden: true }),
  ]);
  const listedIds = new Set(admins.map(({ clusterAdminID }) => clusterAdminID));
  const hidden = all.clusterAdmins.filter(({ clusterAdminID }) => !listedIds.has(clusterAdminID));
  const pairCount = all.unusedParameters?.includes("showHidden") ? undefined : pairs?.clusterPairs.length;
  const own = elementsOwnIn({ ...evidence, admins: [...admins, ...hidden], pairCount });
  return own.filter((admin) => !hidden.includes(admin));
}
