import type { Admin } from "../../client/objects";
import { PRIMARY_ID, resemblesPairingAdmin } from "../../cluster/admins/builtIn";
import { sameUsername } from "../../cluster/admins/usernames";
import type { Cluster } from "../../cluster/cluster";
import { accountAdded } from "../../cluster/effects";
import type { Difference, Drift } from "../../schema/drift";
import { UNKNOWN } from "../../util/json";
import { quoteAll } from "../../util/quote";
import { findAddition } from "../clusterAdmin/drift";
import { isSplitAmong } from "../splitNames";
import type { Inputs, State } from "./fields";

export type UnlistedAccount = Pick<Admin, "clusterAdminID" | "username" | "authMethod"> & { access?: string[] };

export const namesOf = (accounts: UnlistedAccount[]): string => quoteAll(accounts.map(({ username }) => username));

/** The Unicode form makes no difference, because an editor or an engine may change that of an entry. */
const covers = (entry: string, { username, authMethod }: UnlistedAccount): boolean =>
  sameUsername(entry.normalize(), username.normalize(), authMethod);

/** The accounts on the cluster that need an entry and have none. */
export async function findUnlisted(cluster: Cluster, usernames: string[]): Promise<Admin[]> {
  const { list, own } = await cluster.admins();
  // An entry covers one account, so that "JOE" cannot hide behind "joe" on a cluster that tells them apart.
  const listedIds = usernames.map(
    (name) => (list.findByName(name) ?? list.findSimilar(name).find((admin) => covers(name, admin)))?.clusterAdminID,
  );
  const elementsIds = (await cluster.elementsOwnAdmins()).map(({ clusterAdminID }) => clusterAdminID);
  const allowedIds = new Set([PRIMARY_ID, (await own.find())?.clusterAdminID, ...elementsIds, ...listedIds]);
  return list.all().filter(({ clusterAdminID }) => !allowedIds.has(clusterAdminID));
}

/** The accounts that the last refresh recorded as unlisted, apart from those that a new entry in `usernames` covers. */
export function stillUnlisted(state: State, usernames: string[]): UnlistedAccount[] {
  const oldEntries = new Set(state.usernames);
  const newEntries = usernames.filter((name) => !oldEntries.has(name));
  const recorded = state.unlistedAccounts.map((account, index) => ({
    ...account,
    username: state.unlisted[index] ?? "",
  }));
  return recorded.filter((account) => !newEntries.some((name) => covers(name, account)));
}

/** Whether `removeUnlisted` may remove an account, as far as its name tells. */
export const isRemovable = (account: UnlistedAccount, usernames: string[]): boolean =>
  !resemblesPairingAdmin(account) && !isSplitAmong(usernames, account.username);

export function describeDrift({
  after,
  declared: { usernames = [], removeUnlisted },
}: Drift<Inputs, State>): Difference[] {
  if (!after) return [];
  const entries = usernames === UNKNOWN ? [] : usernames;
  return stillUnlisted(after, entries).map((account): Difference => {
    const { username, authMethod, access } = account;
    const isRemoved = removeUnlisted && isRemovable(account, entries);
    return {
      key: `unlisted ${username}`,
      effect: {
        ...accountAdded(username, access),
        consequence: isRemoved ? ", and the allowlist will remove it" : ", and is not on the allowlist",
        needsPerson: !isRemoved,
      },
      findCause: ({ calls }) => findAddition(calls, username, authMethod),
    };
  });
}
