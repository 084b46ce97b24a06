/**
 * What NetApp's documentation leaves open, or disagrees on. Each member picks one way that a cluster might behave.
 * `doctor --probe` finds several of the answers on your own cluster.
 */
export interface Quirks {
  /** The HTTP status that carries a JSON-RPC error. Default 200. */
  errorStatus: 200 | 500;
  /** Whether duplicates, unknown IDs and denied methods have error names of their own. Default `"specific"`. */
  errorNames: "specific" | "generic";
  /** The body of an HTTP 401. Default `"text"`. */
  unauthorizedBody: "text" | "empty";
  /** The `id` of a reply. Default `"echoed"`. */
  replyId: "echoed" | "null" | "absent";
  /** Whether `unusedParameters` stands beside the result or under `warning`. Default `"beside"`. */
  unusedParameters?: "beside" | "warning";
  /** The order in which `access` comes back. Default `"sent"`. */
  accessOrder: "sent" | "reversed";
  /** Which spelling of the access type that manages admins is accepted. Default `"either"`. */
  adminAccessSpelling: "either" | "clusterAdmin" | "clusterAdmins";
  /** What `ModifyClusterAdmin` does with `attributes`. Default `"replace"`. */
  attributeUpdates: "replace" | "merge";
  /** Whether empty attributes come back as `null`, as `{}` or as `""`. Default `"null"`. */
  emptyAttributes: "null" | "object" | "string";
  /** Whether local names are matched without case, with case, or also stored in lower case. Default `"ignored"`. */
  usernameCase: "exact" | "ignored" | "lowered";
  /** The same for LDAP names. Default `"ignored"`, or whatever `usernameCase` is. */
  ldapNameCase?: "exact" | "ignored" | "lowered";
  /** The same for IdP names. Default `"exact"`, or `"lowered"` if `usernameCase` is. */
  idpNameCase?: "exact" | "ignored" | "lowered";
  /** Whether `authMethod` reads `Cluster`, `Ldap`, `Idp` or `Local`, `LDAP`, `IdP`. Default `"reference"`. */
  authMethodSpelling: "reference" | "guide";
  /** Whether a new admin gets the lowest free ID. Default `false`. */
  reuseIds: boolean;
  /** Whether `AddLdapClusterAdmin` returns the new ID. Default `false`. */
  ldapAddReturnsId: boolean;
  /** Whether `TestLdapAuthentication` uses a `searchBindPassword` that it is given. Default `"used"`. */
  ldapTestBindPassword?: "used" | "ignored";
  /**
   * Whom `GetCurrentClusterAdmin` returns. With `"merged"`, an LDAP caller gets the ID of one of its admins and the
   * access of all. Default `"caller"`.
   */
  currentAdmin: "caller" | "primary" | "merged";
  /** Who may call `GetLoginBanner` and `GetCurrentClusterAdmin`. Default `"anyone"`. */
  readers: "anyone" | "administrator";
  /** What the banner's limit of 4,096 counts. Default `"codePoints"`. */
  bannerUnit: "codePoints" | "utf16" | "bytes";
  /** What becomes of the banner's line ends. Default `"kept"`. */
  bannerLineEnds: "kept" | "crlf" | "trimmed";
  /** Whether calls that change admins appear in the event log. Default `"logged"`. */
  adminEvents?: "logged" | "absent";
  /** Whether the event log hides the passwords in a call's parameters. Default `"masked"`. */
  eventPasswords?: "masked" | "shown";
  /** The order in which events are listed. Default `"newestFirst"`. */
  eventOrder?: "newestFirst" | "oldestFirst";
  /** Whether an event's `details` are an object or JSON text. Default `"object"`. */
  eventDetails?: "object" | "string";
  /** How an event names a caller who logged in through LDAP. Default `"dn"`, the distinguished name in lower case. */
  eventLdapUser?: "dn" | "typed";
  /** Whether syslog has a failed login only as an event, or also has the line that starts a call. Default `"asEvents"`. */
  syslogFailedLogins?: "asEvents" | "asCalls";
  /** Whether a new password ends the admin's sessions. Default `false`. */
  passwordEndsSessions?: boolean;
  /** Whether enabling one IdP configuration disables the others. Default `true`. */
  idpEnableIsExclusive?: boolean;
  /** Whether an enabled IdP configuration can be deleted. Default `false`. */
  idpDeleteWhileEnabled?: boolean;
  /** What becomes of the line ends in IdP metadata. Default `"crlf"`. */
  idpLineEnds?: "crlf" | "kept";
  /** Whether a plain listing shows the login of a paired cluster. Default `"listed"`. */
  pairingAccount?: "listed" | "hidden";
}

export type AllQuirks = Required<Quirks>;

/** The values of each quirk. The first is the default. */
export const QUIRK_VALUES: { [Name in keyof AllQuirks]: [AllQuirks[Name], ...AllQuirks[Name][]] } = {
  errorStatus: [200, 500],
  errorNames: ["specific", "generic"],
  unauthorizedBody: ["text", "empty"],
  replyId: ["echoed", "null", "absent"],
  unusedParameters: ["beside", "warning"],
  accessOrder: ["sent", "reversed"],
  adminAccessSpelling: ["either", "clusterAdmin", "clusterAdmins"],
  attributeUpdates: ["replace", "merge"],
  emptyAttributes: ["null", "object", "string"],
  usernameCase: ["ignored", "exact", "lowered"],
  ldapNameCase: ["ignored", "exact", "lowered"],
  idpNameCase: ["exact", "ignored", "lowered"],
  authMethodSpelling: ["reference", "guide"],
  reuseIds: [false, true],
  ldapAddReturnsId: [false, true],
  ldapTestBindPassword: ["used", "ignored"],
  currentAdmin: ["caller", "primary", "merged"],
  readers: ["anyone", "administrator"],
  bannerUnit: ["codePoints", "utf16", "bytes"],
  bannerLineEnds: ["kept", "crlf", "trimmed"],
  adminEvents: ["logged", "absent"],
  eventPasswords: ["masked", "shown"],
  eventOrder: ["newestFirst", "oldestFirst"],
  eventDetails: ["object", "string"],
  eventLdapUser: ["dn", "typed"],
  syslogFailedLogins: ["asEvents", "asCalls"],
  passwordEndsSessions: [false, true],
  idpEnableIsExclusive: [true, false],
  idpDeleteWhileEnabled: [false, true],
  idpLineEnds: ["crlf", "kept"],
  pairingAccount: ["listed", "hidden"],
};

export function withDefaults(given: Partial<Quirks> = {}): AllQuirks {
  const defaults = Object.fromEntries(
    Object.entries(QUIRK_VALUES).map(([name, [value]]) => [name, value]),
  ) as AllQuirks;
  const { usernameCase = defaults.usernameCase } = given;
  return {
    ...defaults,
    ldapNameCase: usernameCase,
    idpNameCase: usernameCase === "lowered" ? "lowered" : "exact",
    ...given,
  };
}
