// The reply to an add can be lost while the cluster goes down. State then has the account as it was sent, with no ID, and
// the next run finds out whether it was made.
import { ElementError } from "../../client/errors";
import type { Admin } from "../../client/objects";
import { hasGrant } from "../../cluster/admins/confirm";
import { similarityKey } from "../../cluster/admins/usernames";
import type { Cluster } from "../../cluster/cluster";
import type { Live } from "../../schema/objects";
import { quote } from "../../util/quote";
import { findSuccessor, hasPassword, toState } from "./account";
import { findAddition } from "./drift";
import { withEndDate } from "./endDate";
import type { State } from "./fields";

/** Someone else may have made an account of this name since. A login with our password decides that, if state has the password. */
async function isOurs(cluster: Cluster, admin: Admin, sent: State): Promise<boolean> {
  const admins = await cluster.admins();
  if (admin.authMethod !== sent.authMethod) return false;
  if (sent.password !== undefined) return hasPassword(admins, admin, sent.password);
  if (!hasGrant(admin, { ...sent, attributes: withEndDate(sent) })) return false;
  const author = findAddition((await cluster.eventLog.read()).calls, admin.username, admin.authMethod)?.user;
  const directoryUser = author === undefined ? undefined : await admins.own.findInDirectory();
  const ownNames = [cluster.client.login.username, directoryUser?.userDN ?? []].flat();
  return author === undefined || ownNames.some((name) => similarityKey(name) === similarityKey(author));
}

/** The resource with its account's ID. There is no result if the add turns out to have made nothing. */
export async function confirmed(cluster: Cluster, live: Live<State>): Promise<Live<State> | undefined> {
  const { state } = live;
  if (state.clusterAdminId !== undefined) return live;
  const admin = await findSuccessor(await cluster.admins(), state);
  if (!admin) return undefined;
  if (await isOurs(cluster, admin, state)) {
    const found = toState(admin, state, state.password);
    return {
      id: found.id,
      state: { ...found.state, access: state.access, attributes: state.attributes, expiresAt: state.expiresAt },
    };
  }
  const { wording, address } = cluster;
  throw new ElementError(
    `${address} has an admin ${quote(admin.username)} (ID ${admin.clusterAdminID}) that someone else may have made, so it was left alone. An earlier run tried to add that name, and got no answer. Remove the account by hand, and run again. To keep it, take this resource out of the ${wording.scope}'s state, and adopt it with ${wording.importOf(String(admin.clusterAdminID))}.`,
  );
}
