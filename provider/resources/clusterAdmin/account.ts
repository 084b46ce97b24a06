// Going between a ClusterAdmin's state and the account on the cluster.
import type { Admin } from "../../client/objects";
import { inDeclaredOrder } from "../../cluster/admins/access";
import type { Admins } from "../../cluster/admins/admins";
import { asDeclared } from "../../cluster/admins/attributes";
import { similarityKey, usernameKey } from "../../cluster/admins/usernames";
import type { Live, ObjectName } from "../../schema/objects";
import { quote } from "../../util/quote";
import { splitEndDate } from "./endDate";
import type { Inputs, State } from "./fields";

export const objectName = (username: string, authMethod: string): ObjectName => ({
  label: `the admin ${quote(username)}`,
  key: usernameKey(username, authMethod),
  group: similarityKey(username),
});

export const storedName = (state: State): string => state.storedAs ?? state.username;

/** The account as the cluster has it. Where the cluster and `declared` agree, the spelling is that of `declared`. */
export function toState(admin: Admin, declared: Partial<Inputs>, password: string | undefined): Live<State> {
  const { username = admin.username, access = [], verifyPassword = true, endSessions } = declared;
  const { attributes, expiresAt } = splitEndDate(asDeclared(admin.attributes, declared.attributes), declared.expiresAt);
  const state = {
    username,
    access: inDeclaredOrder(admin.access, access),
    acceptEula: true,
    password,
    attributes,
    expiresAt,
    expired: declared.expiresAt === undefined ? undefined : false,
    authMethod: admin.authMethod,
    verifyPassword,
    endSessions,
    clusterAdminId: admin.clusterAdminID,
    storedAs: admin.username === username ? undefined : admin.username,
  };
  return { id: String(admin.clusterAdminID), state: state as State };
}

/** The account that state stands for, if its ID still carries its name. */
export function findAccount({ list }: Admins, state: State): Admin | undefined {
  const clusterAdminID = state.clusterAdminId;
  if (clusterAdminID === undefined) return undefined;
  const withName = (username: string): Admin | undefined => list.findCurrent({ clusterAdminID, username });
  // State may have a name in lower case that the cluster has as declared, for example after an unfinished create.
  return withName(storedName(state)) ?? withName(state.username);
}

/** The account that has taken the name of one that is gone. */
export async function findSuccessor({ list, own }: Admins, state: State): Promise<Admin | undefined> {
  const spellings = [storedName(state), state.username];
  const exact = list.findSimilar(state.username).find(({ username }) => spellings.includes(username));
  if (exact) return exact;
  const respelt = list.findByName(state.username, state.authMethod);
  return respelt?.authMethod === "Cluster" && !(await own.clusterIgnoresCase()) ? undefined : respelt;
}

/** Whether the account can log in with this password. */
export async function hasPassword({ client }: Admins, admin: Admin, password: string | undefined): Promise<boolean> {
  if (password === undefined || admin.authMethod !== "Cluster") return false;
  const isOwnLogin = client.login.username === admin.username && client.login.password === password;
  return isOwnLogin || client.accepts({ username: admin.username, password });
}
