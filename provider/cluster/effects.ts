// What can happen to access: the words for each thing, and how severe it is. Plans, drift and the log all take theirs from here.
import type { Effect, Severity } from "./change";
import { describeTime } from "./whereAndWhen";
import { nameIn } from "./words";

/** The access types whose grant is severe, the strongest first, with what NetApp's documents say that each allows. */
const POWERS = new Map([
  ["administrator", "has full control of the cluster"],
  ["clusterAdmins", "can make an administrator"],
  ["clusterAdmin", "can make an administrator"],
  ["supportAdmin", "can open the support shell"],
]);

/** An account's name, or words that stand for it where the name is not known. */
export type AccountName = string | { described: string };

/** Access types, or what to say in their place. A list that nobody knows yet may hold anything. */
export type Grant = string[] | { secret: string[] } | "unknown";

const about = (account: AccountName): Pick<Effect, "subject" | "account"> =>
  typeof account === "string" ? { subject: [nameIn(account)], account } : { subject: [account.described] };

function granting(grant: Grant): Pick<Effect, "severity" | "objects" | "consequence"> {
  if (grant === "unknown") return { severity: "high", objects: ["access that only the apply will tell"] };
  const types = Array.isArray(grant) ? grant : grant.secret;
  const [, power] = [...POWERS].find(([type]) => types.includes(type)) ?? [];
  const severity = power === undefined ? "medium" : "high";
  if (!Array.isArray(grant)) return { severity, objects: ["secret access"] };
  const objects = types.length > 0 ? types.map(nameIn) : ["no access"];
  return { severity, objects, consequence: power && `, and so ${power}` };
}

/** An account whose access is not on record may have any. */
export const accountAdded = (account: AccountName, grant: Grant | undefined): Effect =>
  grant === undefined
    ? { ...about(account), verb: "add", part: "addition", severity: "high" }
    : { ...about(account), verb: "addWith", part: "addition", ...granting(grant) };

/** For a plan that cannot see the account, and so cannot tell what of its access is new. */
export const accountAdopted = (account: AccountName, grant: Grant): Effect => ({
  ...about(account),
  verb: "adoptWith",
  ...granting(grant),
  consequence: ", whatever access it has now",
});

export const accountRemoved = (account: AccountName): Effect => ({
  ...about(account),
  verb: "remove",
  severity: "medium",
});

export const accessGained = (account: AccountName, grant: Grant): Effect => ({
  ...about(account),
  verb: "gain",
  part: "access",
  ...granting(grant),
});

/** For the log, which has an account's whole new access, and not what of that it lacked. */
export const accessSet = (account: AccountName, access: string[]): Effect => ({
  ...accessGained(account, access),
  verb: access.length > 0 ? "getAccess" : "get",
  consequence: undefined,
});

export const accessLost = (account: AccountName, grant: Grant): Effect => ({
  ...about(account),
  verb: "lose",
  part: "access",
  severity: "medium",
  objects: granting(grant).objects,
});

export const newPassword = (account: AccountName): Effect => ({
  ...about(account),
  verb: "get",
  part: "password",
  severity: "high",
  objects: ["a new password"],
});

export const newAttributes = (account: AccountName): Effect => ({
  ...about(account),
  verb: "get",
  part: "attributes",
  severity: "low",
  objects: ["other attributes"],
});

/** `term` says for how long, as in `until 2027-01-31 00:00 UTC`. */
export const forTerm = (effect: Effect, term: string): Effect => ({
  ...effect,
  consequence: ` ${term}${effect.consequence ?? ""}`,
});

/** To let access last longer is as severe as to grant it. */
export const accessKept = (account: AccountName, grant: Grant): Effect => ({
  ...about(account),
  verb: "keep",
  part: "attributes",
  ...granting(grant),
});

export const newEndDate = (account: AccountName): Effect => ({
  ...newAttributes(account),
  severity: "medium",
  objects: ["another end date"],
});

/** Something else that is so of an account, such as `taken off the allowlist`. */
export const accountIs = (account: AccountName, state: string, severity: Severity): Effect => ({
  ...about(account),
  verb: "is",
  severity,
  objects: [state],
});

/** Something else that is so of the account or the setting that an effect is about. */
export const subjectIs = ({ subject, account }: Effect, state: string, severity: Severity): Effect => ({
  subject,
  account,
  verb: "is",
  severity,
  objects: [state],
});

/** What a cluster has one of, with the severity of a change to it. */
const SETTINGS = {
  allowlist: ["The allowlist", "high"],
  authService: ["The authentication service", "high"],
  banner: ["The login banner", "low"],
  certificate: ["The cluster's TLS certificate", "high"],
  database: ["An entry in the cluster's database", "high"],
  ldap: ["LDAP", "high"],
  loginTimeout: ["The login timeout", "medium"],
  monitor: ["The access monitor", "high"],
  pairedLogin: ["The login of a paired cluster", "high"],
  pairingKey: ["A key for pairing with the cluster", "high"],
  remoteLogging: ["Remote logging", "high"],
  signOn: ["Single sign-on", "high"],
  snmp: ["SNMP", "medium"],
  sshKeys: ["A key for a shell on the nodes", "high"],
  structure: ["The cluster's whole configuration", "high"],
  timeSource: ["The source of the log's times", "high"],
} as const satisfies Record<string, [subject: string, severity: Severity]>;

export type Setting = keyof typeof SETTINGS;

export function settingEffect(setting: Setting, verb: Effect["verb"], consequence?: string): Effect {
  const [subject, severity] = SETTINGS[setting];
  return { subject: [subject], verb, severity, consequence };
}

/** A change to one named part of a setting, such as `idpMetadata`. Its value may be secret, and is never shown. */
export const fieldChanged = (setting: Setting, field: string): Effect => ({
  ...settingEffect(setting, "changeIn"),
  objects: [field],
});

export const sshSwitched = (subject: string, isOn: boolean): Effect =>
  isOn
    ? { subject: [subject], verb: "enable", severity: "high" }
    : { subject: [subject], verb: "disable", severity: "medium" };

/** Events have left the log unseen, so any change may have been among them. `start` is the time of the oldest that is left. */
export const eventsLost = (start: Date | undefined): Effect => ({
  subject: ["The event log"],
  verb: "lose",
  severity: "high",
  objects: [start ? `events from before ${describeTime(start, "second")}` : "events"],
  consequence: ", and the monitor had not seen them all",
});
