import { runtime } from "@pulumi/pulumi";
import { DynamicHost } from "../../provider/hosts/pulumi/dynamic/host";
import { configSources } from "../../provider/hosts/pulumi/settings";
import { withoutUndefined } from "../../provider/util/json";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { admin, allowlist, banner, directoryAdmin, idp, ldap, monitor } from "../support/fixtures";

const unknown = runtime.unknownValue;

function providerOf(kind, log = () => {}) {
  return new DynamicHost(configSources({ get: () => undefined, env: {} }), log).provider(kind);
}

const check = async ({ kind, args }, log) =>
  unwrapSecrets(await providerOf(kind, log).check({}, { ...withoutUndefined(args), __resource: "r" }));

const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ a: inner }), {});

test.each([
  [admin("a", { atributes: {} }), "atributes", 'is not an input. Did you mean "attributes"?'],
  [admin("a", { role: "x" }), "role", "Write one of: username, access"],
  [admin("a", { access: ["volume"] }), "access", 'Did you mean "volumes"?'],
  [admin("a", { access: ["Administrator"] }), "access", 'Did you mean "administrator"?'],
  [admin("a", { access: ["admin"] }), "access", 'Did you mean "administrator"?'],
  [admin("a", { access: [unknown, "raed"] }), "access", 'Did you mean "read"?'],
  [admin("a", { access: [] }), "access", "Grant at least one type"],
  [admin("a", { access: "read" }), "access", 'must be a list of access types, such as ["read"]'],
  [admin("a", { access: undefined }), "access", "is required"],
  [admin("x".repeat(1025)), "username", "has 1025 characters. Shorten it to Element's limit of 1024"],
  [admin("a", { password: 123456 }), "password", "read it as a number. Put it in quotes"],
  [banner(true), "banner", "read it as a boolean. Put it in quotes"],
  [ldap({ searchBindPassword: 123456 }), "searchBindPassword", "pass it through fn::toJSON"],
  [allowlist([1234]), "usernames", "read it as a number. Put it in quotes"],
  [admin(""), "username", "must not be empty"],
  [admin("a:b"), "username", "has a colon"],
  [admin("a\0b", { password: "x" }), "username", "wrong encoding"],
  [admin("a", { attributes: { a: "é".repeat(497) } }), "attributes", "takes 1002 bytes"],
  [admin("a", { attributes: ["x"] }), "attributes", "must be an object"],
  [admin("a", { attributes: { a: ["f\uFFFDr"] } }), "attributes", "wrong encoding"],
  [admin("a", { attributes: { "f\uFFFDr": 1 } }), "attributes", "wrong encoding"],
  [admin("a", { acceptEula: false }), "acceptEula", "write acceptEula: true"],
  [admin("a", { acceptEula: undefined }), "acceptEula", "write acceptEula: true"],
  [admin("a", { password: undefined }), "password", "is needed to create a local admin"],
  [admin("a", { password: "" }), "password", "must not be empty"],
  [admin("a", { authMethod: "LDAP" }), "authMethod", 'Did you mean "Ldap"?'],
  [admin("a", { authMethod: "Idp" }), "password", "cannot be set for an Idp admin"],
  [admin("a", { verifyPassword: "no" }), "verifyPassword", "true or false"],
  [admin("a", { connection: { endpoint: "http://sf" } }), "connection", "must use https://"],
  [banner("x".repeat(4097)), "banner", "has 4097 characters"],
  [banner("K\0e\0e\0p\0"), "banner", "read it with readBannerFile()"],
  [admin("a", { attributes: { a: [NaN] } }), "attributes", "holds NaN or Infinity"],
  [admin("a", { attributes: { a: -Infinity } }), "attributes", "holds NaN or Infinity"],
  [admin("a", { endSessions: "yes" }), "endSessions", "true or false"],
  [banner("x".repeat(1_000_001)), "banner", "more than 1,000,000 characters"],
  [admin("a", { attributes: nested(101) }), "attributes", "nested more than 100 levels"],
  [ldap({ serverUris: ["ldaps://a,ldaps://b"] }), "serverUris", "Give each URI an entry of its own"],
  [ldap({ serverUris: ["ldaps://a;b"] }), "serverUris", "Give each URI an entry of its own"],
  [idp({ idpMetadata: "metadata.xml" }), "idpMetadata", "must be the XML itself"],
  [idp({ idpMetadata: "<\0a\0" }), "idpMetadata", "read it with readIdpMetadataFile()"],
  [idp({ idpName: "\0" }), "idpName", "Save its file as UTF-8."],
  [idp({ enabled: undefined }), "enabled", "is required"],
  ...["last week", "2026-02-30", "01/12/2026", 20261201, "2026-01-01#", "soon#7"].map((reviewedUntil) => [
    monitor({ reviewedUntil }),
    "reviewedUntil",
    "must be a date or an ISO 8601 time",
  ]),
  ...["Z", "000Z", "000001Z"].map((ending) => [
    monitor({ reviewedUntil: new Date(Date.now() + 25 * 3_600_000).toISOString().replace("Z", ending) }),
    "reviewedUntil",
    "more than a day ahead",
  ]),
  [admin("a", { attributes: { ids: [2 ** 53] } }), "attributes", "integer beyond 2^53"],
  [admin("a", { password: "pw\n" }), "password", "ends in a line break"],
  [ldap({ searchBindPassword: "pw\r\n" }), "searchBindPassword", "ends in a line break"],
  [monitor({ trustedUsers: "hcc" }), "trustedUsers", "must be a list"],
  [allowlist("joe"), "usernames", "must be a list"],
  [ldap({ serverUris: ["ldap.example.com"] }), "serverUris", "ldap:// or ldaps://"],
  [ldap({ userDNTemplate: "x" }), "userDNTemplate", 'Did you mean "userDnTemplate"?'],
  [ldap({ userSearchFilter: "(uid=me)" }), "userSearchFilter", "must contain %USERNAME%"],
  [ldap({ searchBindDn: undefined }), "searchBindDn", "is required when authType is SearchAndBind"],
  [ldap({ userSearchBaseDn: "" }), "userSearchBaseDn", "is required"],
  [ldap({ searchBindPassword: undefined }), "searchBindPassword", "is needed"],
  [ldap({ authType: "DirectBind" }), "userDnTemplate", "is required when authType is DirectBind"],
  [ldap({ groupSearchType: "CustomFilter" }), "groupSearchCustomFilter", "is required"],
])("bad input (%#) is one failure that names the property and the remedy", async (resource, property, reason) => {
  expect((await check(resource)).failures).toEqual([{ property: "", reason: expect.stringContaining(reason) }]);
  expect((await check(resource)).failures[0].reason).toMatch(new RegExp(`^${property}\\b`));
});

test.each([
  admin("🙂".repeat(1024), { attributes: { a: "x".repeat(992) } }),
  admin("a", { access: ["snapMirror"] }),
  admin("a", { attributes: { numbers: [2 ** 53 - 1, 1e21, -1.5e300, 0.1 + 0.2] } }),
  directoryAdmin("LDAP:cn=ops"),
  banner("x\r\n".repeat(2048)),
  banner("", { enabled: false }),
  ...["2026-01-01T09:30Z", "2026-01-01T09:30:00", "2026-01-01T09:30:00.123456+02:00", "2999-01-01T00:00:00.000Z#7"].map(
    (reviewedUntil) => monitor({ reviewedUntil }),
  ),
  ldap({
    authType: "DirectBind",
    userDnTemplate: "uid=%USERNAME%",
    searchBindDn: undefined,
    searchBindPassword: undefined,
  }),
])("input at the limits passes (%#)", async (resource) => {
  expect((await check(resource)).failures).toEqual([]);
});

const FIELDS = [
  [admin("a"), "username access acceptEula password attributes authMethod verifyPassword endSessions"],
  [banner("x"), "banner enabled"],
  [idp(), "idpName idpMetadata enabled"],
  [allowlist(["a"]), "usernames removeUnlisted"],
  [ldap(), "serverUris authType searchBindDn searchBindPassword userSearchFilter userDnTemplate groupSearchType"],
];

test.each([
  ...FIELDS.flatMap(([resource, fields]) =>
    [...fields.split(" "), "cluster", "connection"].map((field) => [resource.kind, { [field]: unknown }, resource]),
  ),
  ["ClusterAdmin", { access: ["read", unknown] }, admin("a")],
  ["ClusterAdmin", { attributes: { a: [unknown], b: "x".repeat(970) } }, admin("a")],
  ["ClusterAdmin", { connection: { endpoint: unknown, insecure: unknown } }, admin("a")],
])("a %s with the unknown input %j passes, and counts as a change", async (kind, change, resource) => {
  const { inputs, failures } = await check({ kind, args: { ...resource.args, ...change } });
  expect([failures, inputs]).toMatchObject([[], change]);
  const olds = { ...(await check(resource)).inputs, unlisted: [], __cluster: { address: "a", certificate: "c" } };
  const replaces = ["username", "authMethod"].filter((field) => field in change);
  expect(await providerOf(kind).diff("1", olds, inputs)).toMatchObject({ changes: true, replaces });
});

test("a preview's inputs equal those that an up has stored, or the engine would serialise its state for each resource", async () => {
  const provider = providerOf("ClusterAdmin");
  const declared = { ...admin("a").args, __resource: "a" };
  const up = await provider.check({}, { ...declared, __applying: true, __stack: "organization/test/dev" });
  const preview = await provider.check(unwrapSecrets(up.inputs), declared);
  expect(preview.inputs).toEqual(up.inputs);
});
