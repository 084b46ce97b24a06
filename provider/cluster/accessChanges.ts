// The logged calls that alter who can get into a cluster, or whether that is recorded.
import { type Props, stringsIn } from "../util/json";
import { quoteShort } from "../util/quote";
import type { AdminList } from "./admins/adminList";
import { loggedId, usernamesOfIds } from "./admins/loggedIds";
import { type LoggedCall, whereAndWhen } from "./eventLog";

/** Says what a call did. `admin` is the account of its ID, in words. It must show no parameter that could be a secret. */
type Describe = (params: Props, admin: string) => string;

const named = (kind: string, name: unknown): string =>
  typeof name === "string" ? `the ${kind} ${quoteShort(name)}` : `an ${kind}`;

function accessInWords(access: unknown): string[] {
  if (!Array.isArray(access)) return [];
  return [access.length === 0 ? "no access" : `the access ${stringsIn(access).map(quoteShort).join(", ")}`];
}

const added =
  (kind: string): Describe =>
  ({ username, access }) =>
    [`added ${named(kind, username)}`, ...accessInWords(access)].join(" with ");

const modified: Describe = ({ access, password, attributes }, admin) => {
  const gifts = [
    ...accessInWords(access),
    ...(password == null ? [] : ["a new password"]),
    ...(attributes == null ? [] : ["new attributes"]),
  ];
  return gifts.length > 0 ? `gave ${admin} ${gifts.join(" and ")}` : `changed ${admin}`;
};

const configuration = ({ idpName }: Props): string => named("IdP configuration", idpName);

/** Every method that counts. Calls about storage do not, and neither does ending a session. */
export const ACCESS_METHODS: Record<string, Describe | string> = {
  AddClusterAdmin: added("admin"),
  AddLdapClusterAdmin: added("LDAP admin"),
  AddIdpClusterAdmin: added("IdP admin"),
  ModifyClusterAdmin: modified,
  RemoveClusterAdmin: (_, admin) => `removed ${admin}`,
  EnableLdapAuthentication: "turned LDAP on or changed its settings",
  DisableLdapAuthentication: "turned LDAP off",
  CreateIdpConfiguration: (params) => `added ${configuration(params)}`,
  UpdateIdpConfiguration: (params) => `changed ${configuration(params)}`,
  DeleteIdpConfiguration: (params) => `deleted ${configuration(params)}`,
  EnableIdpAuthentication: "turned single sign-on on",
  DisableIdpAuthentication: "turned single sign-on off",
  SetLoginBanner: "changed the login banner",
  EnableClusterSsh: "turned cluster SSH on",
  DisableClusterSsh: "turned cluster SSH off",
  EnableSsh: "turned a node's SSH on",
  DisableSsh: "turned a node's SSH off",
  SignSshKeys: "had SSH keys signed for a shell on the nodes",
  SetLoginSessionInfo: "changed the login timeout",
  EnableSnmp: "turned SNMP on",
  DisableSnmp: "turned SNMP off",
  SetSnmpACL: "changed who may use SNMP",
  SetSnmpInfo: "changed the SNMP settings",
  SetSnmpTrapInfo: "changed where SNMP traps go",
  SetRemoteLoggingHosts: "changed the remote logging hosts",
  SetClusterStructure: "restored the cluster's configuration from a backup",
};

const BY_LOWER_CASE = new Map(Object.entries(ACCESS_METHODS).map(([method, words]) => [method.toLowerCase(), words]));

export interface AccessChange {
  call: LoggedCall;
  /** The admin that the call concerns, if that is certain. */
  admin?: string;
  /** One sentence: who did what, from where and when. */
  line: string;
}

/** The changes among a log's calls, oldest first. Without the listing of admins, an ID stays an ID. */
export function accessChanges(newestFirst: LoggedCall[], list: AdminList | undefined): AccessChange[] {
  const usernames = list && usernamesOfIds(newestFirst, list);
  return newestFirst.toReversed().flatMap((call) => {
    const words = BY_LOWER_CASE.get(call.method.toLowerCase());
    if (words === undefined) return [];
    const [id, username] = [loggedId(call), usernames?.get(call)];
    const admin = username === undefined && id !== undefined ? `the admin with the ID ${id}` : named("admin", username);
    const who = call.user === undefined ? "Someone whom the log does not name" : quoteShort(call.user);
    const what = typeof words === "string" ? words : words(call.params ?? {}, admin);
    const rest = whereAndWhen(call, "second");
    const concerned = username ?? call.params?.username;
    return {
      call,
      admin: typeof concerned === "string" ? concerned : undefined,
      line: `${who} ${what}${rest === "" ? "" : `,${rest}`}.`,
    };
  });
}
