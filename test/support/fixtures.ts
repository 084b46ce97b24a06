import { startSimulator } from "../../simulator";
import { wrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { afterTest } from "./cleanUp";
import { HOST, IS_ALSO_RUN_QUICKLY } from "./host";

/** Every password in the tests contains this, so that one search finds any leak. */
export const MARK = "s3cret";

/** Finds the mark, also as it shows in base64 from each of the three offsets. */
export const LEAK = new RegExp([MARK, "czNjcmV0", "MzY3Jld", "zM2NyZX"].join("|"));

/** Marks a value in a fixture as `pulumi.secret` does in a program. */
export const secret = (value) => wrapSecrets({ value }, ["value"]).value;
export const isSecret = (value) => value?.["4dabf18193072939515e22adb298388d"] !== undefined;

export async function simulator(options = {}) {
  const sim = await startSimulator({ password: `${MARK}-admin`, ...options });
  afterTest(() => sim.stop());
  return sim;
}

/** Another address of a simulator. */
export const byName = (sim) => sim.endpoint.replace("127.0.0.1", "localhost");

export const settingsOf = ({ endpoint, username, password, fingerprint }) => ({
  endpoint,
  username,
  password,
  fingerprint,
});

/** The other way of every unknown, set against the simulator's defaults. Merged attributes have tests of their own. */
export const CONTRARY = {
  errorStatus: 500,
  errorNames: "generic",
  unauthorizedBody: "empty",
  replyId: "absent",
  accessOrder: "reversed",
  adminAccessSpelling: "clusterAdmins",
  unusedParameters: "warning",
  emptyAttributes: "string",
  usernameCase: "lowered",
  authMethodSpelling: "guide",
  reuseIds: true,
  ldapAddReturnsId: true,
  currentAdmin: "primary",
  readers: "administrator",
  bannerUnit: "bytes",
  bannerLineEnds: "crlf",
  eventPasswords: "shown",
  eventOrder: "oldestFirst",
  eventDetails: "string",
  eventLdapUser: "typed",
  syslogFailedLogins: "asCalls",
  idpEnableIsExclusive: false,
  idpDeleteWhileEnabled: true,
  idpLineEnds: "kept",
  pairingAccount: "hidden",
};

const WAYS = [
  ["default quirks", {}],
  ["contrary quirks", CONTRARY],
];

/** Quirks do not concern Pulumi's engine, so under it each host takes one way. The quick engine and OpenTofu take both. */
export const BOTH_WAYS = IS_ALSO_RUN_QUICKLY ? [WAYS[HOST === "dynamic" ? 0 : 1]] : WAYS;

// A program is an object of these, by resource name.
export const admin = (username, args = {}, opts = {}) => ({
  kind: "ClusterAdmin",
  args: { username, password: `${MARK}-${username}`, access: ["read"], acceptEula: true, ...args },
  opts,
});
export const directoryAdmin = (username, args = {}, opts = {}) =>
  admin(username, { authMethod: "Ldap", password: undefined, ...args }, opts);
export const banner = (text, args = {}, opts = {}) => ({ kind: "LoginBanner", args: { banner: text, ...args }, opts });
export const allowlist = (usernames, args = {}, opts = {}) => ({
  kind: "ClusterAdminAllowlist",
  args: { usernames, ...args },
  opts,
});
export const monitor = (args = {}, opts = {}) => ({
  kind: "AccessMonitor",
  args: { reviewedUntil: "2026-01-01", ...args },
  opts,
});
export const ldap = (args = {}, opts = {}) => ({
  kind: "LdapAuthentication",
  args: {
    serverUris: ["ldaps://ldap.example.com"],
    searchBindDn: "cn=bind,dc=example",
    searchBindPassword: `${MARK}-bind`,
    userSearchBaseDn: "ou=people,dc=example",
    userSearchFilter: "(uid=%USERNAME%)",
    ...args,
  },
  opts,
});

export const METADATA = `<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="https://idp.example.com">
  <IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol"/>
</EntityDescriptor>
`;
export const idp = (args = {}, opts = {}) => ({
  kind: "IdpAuthentication",
  args: { idpName: "corp", idpMetadata: METADATA, enabled: true, ...args },
  opts,
});
export const idpAdmin = (username, args = {}, opts = {}) =>
  directoryAdmin(username, { authMethod: "Idp", ...args }, opts);

/** What `ldap()` declares, as the simulator stores it. */
export const ldapOnCluster = () => ({
  serverURIs: ["ldaps://ldap.example.com"],
  searchBindDN: "cn=bind,dc=example",
  searchBindPassword: `${MARK}-bind`,
  userSearchBaseDN: "ou=people,dc=example",
  userSearchFilter: "(uid=%USERNAME%)",
});

export const many = (count, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`user${index}`, make(`user${index}`)]));

export const usernames = (sim) =>
  sim
    .admins()
    .map(({ username }) => username)
    .sort();
export const calls = (sim, method) => sim.requests.filter((request) => request.method === method);
export const failedLogins = (sim) => sim.requests.filter(({ authenticated }) => !authenticated).length;

/** The program of the stored states from 0.5.0 on: Joe has an end date, and another account has passed its own. */
export const withEndDates = (program) => ({
  ...program,
  joe: { ...program.joe, args: { ...program.joe.args, expiresAt: "2999-01-01" } },
  gone: admin("gone", { expiresAt: "2020-01-01" }),
});
