// The logged calls that alter who can get into a cluster, or whether that is recorded.
import { type Props, stringsIn, withoutUndefined } from "../util/json";
import { quoteShort } from "../util/quote";
import type { AdminList } from "./admins/adminList";
import { loggedId, usernamesOfIds } from "./admins/loggedIds";
import type { Effect } from "./change";
import * as effects from "./effects";
import type { LoggedCall } from "./eventLog";
import { whereAndWhen } from "./whereAndWhen";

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

/** What a call means for access. `account` is the one that its ID stands for. */
type Effects = (params: Props, account: effects.AccountName) => Effect[];

const addition: Effects = ({ username, access }) => {
  const account = typeof username === "string" ? username : { described: "An admin" };
  // The account may have other access by now, or be gone.
  return [
    { ...effects.accountAdded(account, Array.isArray(access) ? stringsIn(access) : undefined), consequence: undefined },
  ];
};

const modification: Effects = ({ access, password, attributes }, account) => {
  const all = [
    ...(Array.isArray(access) ? [effects.accessSet(account, stringsIn(access))] : []),
    ...(password == null ? [] : [effects.newPassword(account)]),
    ...(attributes == null ? [] : [effects.newAttributes(account)]),
  ];
  return all.length > 0 ? all : [effects.accountIs(account, "changed in a way that the log does not show", "high")];
};

const { settingEffect, sshSwitched } = effects;

/** Every method that counts. Calls about storage do not, and neither does ending a session. */
export const ACCESS_METHODS: Record<string, [words: Describe | string, effects: Effects | Effect]> = {
  AddClusterAdmin: [added("admin"), addition],
  AddLdapClusterAdmin: [added("LDAP admin"), addition],
  AddIdpClusterAdmin: [added("IdP admin"), addition],
  ModifyClusterAdmin: [modified, modification],
  RemoveClusterAdmin: [(_, admin) => `removed ${admin}`, (_, account) => [effects.accountRemoved(account)]],
  EnableLdapAuthentication: ["turned LDAP on or changed its settings", settingEffect("ldap", "change")],
  DisableLdapAuthentication: ["turned LDAP off", settingEffect("ldap", "disable")],
  CreateIdpConfiguration: [(params) => `added ${configuration(params)}`, settingEffect("signOn", "add")],
  UpdateIdpConfiguration: [(params) => `changed ${configuration(params)}`, settingEffect("signOn", "change")],
  DeleteIdpConfiguration: [(params) => `deleted ${configuration(params)}`, settingEffect("signOn", "remove")],
  EnableIdpAuthentication: ["turned single sign-on on", settingEffect("signOn", "enable")],
  DisableIdpAuthentication: ["turned single sign-on off", settingEffect("signOn", "disable")],
  SetLoginBanner: ["changed the login banner", settingEffect("banner", "change")],
  EnableClusterSsh: ["turned cluster SSH on", sshSwitched("Cluster SSH", true)],
  DisableClusterSsh: ["turned cluster SSH off", sshSwitched("Cluster SSH", false)],
  EnableSsh: ["turned a node's SSH on", sshSwitched("A node's SSH", true)],
  DisableSsh: ["turned a node's SSH off", sshSwitched("A node's SSH", false)],
  SignSshKeys: ["had SSH keys signed for a shell on the nodes", settingEffect("sshKeys", "add")],
  SetLoginSessionInfo: ["changed the login timeout", settingEffect("loginTimeout", "change")],
  EnableSnmp: ["turned SNMP on", settingEffect("snmp", "enable")],
  DisableSnmp: ["turned SNMP off", settingEffect("snmp", "disable")],
  SetSnmpACL: ["changed who may use SNMP", effects.fieldChanged("snmp", "who may use it")],
  SetSnmpInfo: ["changed the SNMP settings", settingEffect("snmp", "change")],
  SetSnmpTrapInfo: ["changed where SNMP traps go", effects.fieldChanged("snmp", "where its traps go")],
  SetRemoteLoggingHosts: ["changed the remote logging hosts", settingEffect("remoteLogging", "change")],
  SetRsyslogInfo: ["changed the syslog settings", settingEffect("remoteLogging", "change")],
  StartClusterPairing: [
    "made a key with which another cluster can pair and log in",
    settingEffect("pairingKey", "add"),
  ],
  CompleteClusterPairing: ["paired the cluster with another, which gets a login", settingEffect("pairedLogin", "add")],
  RemoveClusterPair: [
    "ended the pairing with another cluster",
    { ...settingEffect("pairedLogin", "remove"), severity: "medium" },
  ],
  SetSSLCertificate: ["gave the cluster another TLS certificate", settingEffect("certificate", "change")],
  RemoveSSLCertificate: ["put the default TLS certificate back", settingEffect("certificate", "change")],
  SetNtpInfo: ["changed the time servers", settingEffect("timeSource", "change")],
  SetAuthConfiguration: ["changed the authentication service", settingEffect("authService", "change")],
  SetDatabaseEntry: ["wrote directly to the cluster's database", settingEffect("database", "change")],
  SetClusterStructure: ["restored the cluster's configuration from a backup", settingEffect("structure", "change")],
};

const BY_LOWER_CASE = new Map(Object.entries(ACCESS_METHODS).map(([method, entry]) => [method.toLowerCase(), entry]));

export const isAccessMethod = (method: string): boolean => BY_LOWER_CASE.has(method.toLowerCase());

export interface AccessChange {
  call: LoggedCall;
  /** The admin that the call concerns, if that is certain. */
  admin?: string;
  /** The admin that it probably concerns, where that is not certain. */
  likelyAdmin?: string;
  /** One sentence: who did what, from where and when. */
  line: string;
  effects: Effect[];
}

/** What follows the action in a change's line. */
export const endOfLine = (fromAndAt: string): string => (fromAndAt === "" ? "." : `,${fromAndAt}.`);

/** The account that a call gives only by its ID. */
export interface NameOfId {
  username: string;
  /** Set if the ID was that account's at some time, but may have passed to another before the call. */
  isGuess?: boolean;
}

function adminInWords(id: number | undefined, name: NameOfId | undefined): string {
  if (id === undefined || (name && !name.isGuess)) return named("admin", name?.username);
  return `the admin with the ID ${id}${name ? ` (probably ${quoteShort(name.username)})` : ""}`;
}

/** The changes among these calls, in the same order. */
export function describeCalls(calls: LoggedCall[], nameOf: (call: LoggedCall) => NameOfId | undefined): AccessChange[] {
  return calls.flatMap((call) => {
    const entry = BY_LOWER_CASE.get(call.method.toLowerCase());
    if (entry === undefined) return [];
    const [words, meaning] = entry;
    const [id, name] = [loggedId(call), nameOf(call)];
    const username = name?.isGuess ? undefined : name?.username;
    const who = call.user === undefined ? "Someone whom the log does not name" : quoteShort(call.user);
    const what = typeof words === "string" ? words : words(call.params ?? {}, adminInWords(id, name));
    const concerned = username ?? call.params?.username;
    const account = username ?? { described: id === undefined ? "An admin" : `The admin with the ID ${id}` };
    return {
      call,
      effects: typeof meaning === "function" ? meaning(call.params ?? {}, account) : [meaning],
      admin: typeof concerned === "string" ? concerned : undefined,
      likelyAdmin: name?.isGuess ? name.username : undefined,
      line: `${who} ${what}${endOfLine(whereAndWhen(call, "second"))}`,
    };
  });
}

/** The changes among a log's calls, oldest first, with the names that a listing gives. Without one, an ID stays an ID. */
export function accessChanges(newestFirst: LoggedCall[], list: AdminList | undefined): AccessChange[] {
  const usernames = list && usernamesOfIds(newestFirst, list);
  return describeCalls(newestFirst.toReversed(), (call) => {
    const username = usernames?.get(call);
    return username === undefined ? undefined : { username };
  });
}

const MOST_ACCESS_TYPES = 50;
const LONGEST_TEXT = 1024;

const shortText = (value: unknown): string | undefined =>
  typeof value === "string" ? value.slice(0, LONGEST_TEXT) : undefined;

/** A call with no more of its parameters than the table above reads, and so with no secret. */
export function withoutSecrets(call: LoggedCall): LoggedCall {
  if (!call.params) return call;
  const { username, idpName, access, password, attributes } = call.params;
  const params = withoutUndefined({
    clusterAdminID: loggedId(call),
    username: shortText(username),
    idpName: shortText(idpName),
    access: Array.isArray(access) ? access.slice(0, MOST_ACCESS_TYPES).map(shortText) : undefined,
    password: password == null ? undefined : true,
    attributes: attributes == null ? undefined : true,
  });
  return { ...call, params };
}
