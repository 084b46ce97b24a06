// State that has no version, as releases 0.1.0 to 0.4.0 wrote it. The fixtures have whole states, but hardly any drift.
import { describeEffect } from "../../provider/cluster/change";
import { openCall, PulumiOperation } from "../../provider/hosts/pulumi/call";
import * as pulumi from "../../provider/hosts/pulumi/codec";
import { DynamicHost } from "../../provider/hosts/pulumi/dynamic/host";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { configSources } from "../../provider/hosts/pulumi/settings";
import { StackState } from "../../provider/hosts/pulumi/stackState";
import * as terraform from "../../provider/hosts/terraform/codec";
import { checkInputs } from "../../provider/lifecycle/check";
import { warnOfRecordedDrift } from "../../provider/lifecycle/drift";
import { RESOURCES } from "../../provider/resources";
import { digest } from "../../provider/util/digest";
import { ldap, settingsOf, simulator } from "../support/fixtures";

const CLUSTER = { address: "a", certificate: "c" };
const BY_ANN = 'By "ann" from 192.0.2.7 at 2026-03-01 10:00 UTC.';
const ANN = { actor: "ann", ip: "192.0.2.7", time: "2026-03-01T10:00:00.000Z" };
const JOE = {
  username: "joe",
  access: ["read"],
  attributes: {},
  authMethod: "Cluster",
  verifyPassword: true,
  clusterAdminId: 2,
};
const SSO = {
  idpName: "corp",
  idpMetadata: "<a/>",
  enabled: false,
  idpConfigurationId: "1",
  serviceProviderCertificate: "x",
};
const NOTICE = { banner: "Keep out", enabled: true };
const ONLY = { usernames: [], removeUnlisted: false, unlisted: [], __unlistedIds: [] };
const LDAP = { ...ldap().args, authType: "SearchAndBind" };

const definitionOf = (kind) => RESOURCES.find((each) => each.kind === kind);
const decode = (kind, props) => pulumi.decode(definitionOf(kind), "2", { __cluster: CLUSTER, ...props });
const oldKey = (text, item, part) => digest(JSON.stringify([text, item, part]));

/** What a plan for the inputs `declared` says of the drift in this state, in warnings and to a review. */
function told(kind, stored, declared, secretInputs = []) {
  const [warnings, entries] = [[], []];
  const log = (_, text) => warnings.push(text);
  const sources = configSources({ get: () => undefined, env: {} });
  const operation = new PulumiOperation(sources, log, { journal: (entry) => entries.push(entry) });
  const request = { name: "it", log, preview: true, ignoreChanges: [], secretInputs };
  warnOfRecordedDrift(openCall(definitionOf(kind), operation, request, []), stored, declared);
  return { warnings, changes: entries.flatMap((entry) => entry.changes ?? []) };
}

test.each([
  ["ClusterAdmin", JOE, { access: ["read", "nodes"] }, ["gained the access", '"nodes"'], 'it gained "nodes".'],
  ["ClusterAdmin", JOE, { access: [] }, ["lost the access", '"read"'], 'it lost "read".'],
  ["ClusterAdmin", JOE, { access: [] }, ["its access was changed", undefined, digest("lost read")], 'it lost "read".'],
  [
    "ClusterAdmin",
    { ...JOE, password: "x" },
    { password: undefined },
    ["its password was changed"],
    "it got a new password.",
  ],
  [
    "ClusterAdmin",
    JOE,
    { attributes: { a: 1 } },
    ["its attributes were changed", undefined, digest('["a"]')],
    "it got other attributes.",
  ],
  ["ClusterAdmin", JOE, { deleted: true }, ["was deleted"], "it was removed."],
  [
    "ClusterAdmin",
    JOE,
    { clusterAdminId: 3, previousClusterAdminId: 2 },
    ["was made again as ID 3"],
    "It now has the ID 3.",
  ],
  [
    "ClusterAdmin",
    JOE,
    { clusterAdminId: 3, previousClusterAdminId: 2, authMethod: "Idp" },
    ['was made again as ID 3 with the authMethod "Idp"'],
    'the authMethod "Idp".',
  ],
  ["LoginBanner", NOTICE, { banner: "Hello" }, ["its text was changed"], "the login banner was changed."],
  ["LoginBanner", NOTICE, { banner: "" }, ["its text was erased"], "was changed. Its text is now empty."],
  ["LoginBanner", NOTICE, { enabled: false }, ["it was turned off"], "the login banner was disabled."],
  ["LdapAuthentication", LDAP, { deleted: true }, ["LDAP was turned off"], "LDAP was disabled."],
  [
    "LdapAuthentication",
    LDAP,
    { searchBindDn: "cn=x" },
    ["its setting searchBindDn was changed"],
    "changed in searchBindDn.",
  ],
  ["IdpAuthentication", SSO, { enabled: true }, ["it was turned on"], "single sign-on was enabled."],
  ["IdpAuthentication", SSO, { idpName: "x" }, ["its name was changed"], "changed in idpName."],
  ["IdpAuthentication", SSO, { idpMetadata: "<b/>" }, ["its metadata was changed"], "changed in idpMetadata."],
  ["IdpAuthentication", SSO, { previousIdpConfigurationId: "0" }, ["was made again"], "single sign-on was added."],
  [
    "IdpAuthentication",
    SSO,
    { otherEnabled: ["x"] },
    ['another configuration, "x", is enabled'],
    'another configuration, "x".',
  ],
  [
    "ClusterAdminAllowlist",
    ONLY,
    { unlisted: ["x"], __unlistedIds: [7] },
    ['the account "x" was added and is not listed'],
    '"x" was added, and is not on the allowlist.',
  ],
  [
    "ClusterAdminAllowlist",
    ONLY,
    { unlisted: ["##[x]"], __unlistedIds: [7] },
    ['the account "##[x]" was added and is not listed'],
    '"##\\u005bx]" was added, and is not on the allowlist.',
  ],
])("saved drift of a %s keeps its author (%#)", (kind, before, changed, words, sentence) => {
  const stored = decode(kind, { ...before, ...changed, __drift: { before, authors: [[oldKey(...words), BY_ANN]] } });
  const { warnings, changes } = told(kind, stored, before);
  expect(warnings).toEqual([expect.stringContaining(`${sentence} ${BY_ANN}`)]);
  expect(changes).toEqual([expect.objectContaining({ origin: "drift", ...ANN })]);
});

test.each([
  ["no author", [""], {}],
  ["only a name", ['By "a \\" from b".'], { actor: 'a " from b' }],
  ["an odd address", ['By "ann" from "far away".'], { actor: "ann", ip: "far away" }],
  ["the whole author, as 0.4.0 did", [BY_ANN, { ...ANN, eventId: 6 }], { ...ANN, eventId: 6 }],
])("drift that was saved with %s has that", (_, saved, author) => {
  const authors = [[oldKey("the cluster's SAML certificate was replaced"), ...saved]];
  const { drift } = decode("IdpAuthentication", { ...SSO, __drift: { before: SSO, authors } });
  expect(drift.authors).toEqual([["serviceProviderCertificate", author]]);
});

test.each([
  ["only its line counts as severe", {}, "high", ["ann", "joe"]],
  [
    "a finished sentence keeps its severity",
    { described: [{ severity: "medium", text: '"joe" was removed.', account: "joe" }] },
    "medium",
    ["joe"],
  ],
])("a logged change that has %s, and its names stand apart", (_, more, severity, names) => {
  const inputs = { reviewedUntil: "2026-01-01", trustedUsers: [] };
  const line = '"ann" removed the admin "joe".';
  const stored = decode("AccessMonitor", {
    ...inputs,
    changes: [line],
    __events: [{ key: "7", time: Date.parse("2026-03-01"), ...more }],
  });
  const [change] = told("AccessMonitor", stored, inputs).changes;
  expect(change).toMatchObject({ origin: "log", severity, account: "joe" });
  expect(describeEffect(change, "log")).toBe(more.described?.[0].text ?? line);
  expect(change.subject.flatMap(({ name }) => name ?? [])).toEqual(names);
});

test("a plan still lists the changes that a monitor has saved as drift", () => {
  const inputs = { reviewedUntil: "2026-01-01", trustedUsers: [] };
  const stored = decode("AccessMonitor", {
    ...inputs,
    changes: ['"ann" turned cluster SSH on.'],
    __events: [{ key: "7", time: Date.parse("2026-03-01") }],
    __drift: { before: { ...inputs, changes: [], __events: [] }, authors: [[oldKey("nobody has reviewed"), ""]] },
  });
  expect(told("AccessMonitor", stored, inputs).warnings).toEqual([
    expect.stringContaining('  * "ann" turned cluster SSH on.'),
  ]);
});

test("the time that 0.4.0 has advised on a fast cluster passes a validation and a plan, unless it is new", () => {
  const inputs = { reviewedUntil: new Date(Date.now() + 72 * 3_600_000).toISOString().replace("Z", "000Z") };
  const operation = new PulumiOperation(configSources({ get: () => undefined, env: {} }), () => {});
  const call = openCall(
    definitionOf("AccessMonitor"),
    operation,
    { name: "it", ignoreChanges: [], secretInputs: [] },
    [],
  );
  const failures = (options) => checkInputs(call, inputs, options).failures;
  // Terraform validates a configuration without its state.
  expect(failures({ importing: true })).toEqual([]);
  expect(failures({ olds: inputs })).toEqual([]);
  expect(failures({ olds: { reviewedUntil: "2026-01-01" } })).toMatchObject([{ property: "reviewedUntil" }]);
});

test("an allowlist keeps what it knew of each unlisted account, and another resource's view of it is up to date too", () => {
  const props = { unlisted: ["x"], __unlistedIds: [7], __unlistedMethods: ["Ldap"], __unlistedAccess: [["read"]] };
  const unlistedAccounts = [{ clusterAdminID: 7, authMethod: "Ldap", access: ["read"] }];
  expect(decode("ClusterAdminAllowlist", props).private).toEqual({ unlistedAccounts });
  expect(pulumi.valuesIn("ClusterAdminAllowlist", props)).toEqual({ unlisted: ["x"], unlistedAccounts });
});

test("the plugin's import is known by its instance only in state that has no version, and is stored as a fact", () => {
  const [created, imported] = ["8f9987406de5", "4c6bd6ca35d40058"];
  expect(decode("ClusterAdmin", { ...JOE, __instance: created }).wasImported).toBeUndefined();
  expect(decode("ClusterAdmin", { ...JOE, __instance: imported, __stateVersion: 1 }).wasImported).toBeUndefined();

  const stored = decode("ClusterAdmin", { ...JOE, __instance: imported, __imported: true });
  const saved = pulumi.encode(definitionOf("ClusterAdmin"), stored);
  expect(saved).toEqual({ ...JOE, __cluster: CLUSTER, __instance: imported, __wasImported: true, __stateVersion: 1 });
  expect(decode("ClusterAdmin", saved)).toEqual(stored);
});

test("the refresh of a `get` that has no version changes no output", async () => {
  const sim = await simulator();
  const sources = configSources({ get: (name) => settingsOf(sim)[name], env: {} });
  const provider = new DynamicHost(sources, () => {}).provider("ClusterAdmin");
  const { __stateVersion, ...old } = unwrapSecrets((await provider.read("1", {})).props);
  expect([__stateVersion, (await provider.read("1", old)).props]).toEqual([1, old]);
});

describe("under Terraform", () => {
  const definition = definitionOf("LdapAuthentication");
  const inputs = { ...LDAP, searchBindDn: "cn=x" };
  const { row, notes } = terraform.encode(definition, {
    id: "ldap",
    inputs,
    outputs: {},
    private: {},
    cluster: CLUSTER,
  });

  test("saved drift keeps its author, and is stored with the version", () => {
    const drift = { before: LDAP, authors: [[oldKey("its setting searchBindDn was changed"), BY_ANN]] };
    const stored = terraform.decode(definition, row, { ...notes, version: undefined, drift });
    expect(terraform.encode(definition, stored, row).notes).toMatchObject({
      version: 1,
      drift: { authors: [["searchBindDn", ANN]] },
    });
  });

  test("state from a newer release is refused", () => {
    expect(() => terraform.decode(definition, row, { ...notes, version: 2 })).toThrow("Upgrade pulumi-netapp-element");
  });
});

test.each(["read", "diff", "update", "delete"])(
  "under Pulumi, state from a newer release is refused in a %s, before any request",
  async (method) => {
    const sim = await simulator();
    const sources = configSources({ get: (name) => settingsOf(sim)[name], env: {} });
    const provider = new DynamicHost(sources, () => {}).provider("ClusterAdmin");
    const olds = { ...JOE, __cluster: CLUSTER, __instance: "i", __stateVersion: 2 };
    await expect(provider[method]("2", olds, JOE)).rejects.toHaveProperty(
      "message",
      expect.stringMatching(/has the version 2, .* Upgrade pulumi-netapp-element/),
    );
    expect(sim.requests).toEqual([]);
  },
);

test("the version in another provider's outputs does not make the stack's state unreadable", async () => {
  const resources = [
    { urn: "urn:pulumi:dev::app::pulumi-nodejs:dynamic:Resource::theirs", outputs: { __stateVersion: 3 } },
    { urn: "urn:pulumi:dev::app::element:index:ClusterAdmin::joe", outputs: { ...JOE, __cluster: CLUSTER } },
  ];
  const state = new StackState(async () => ({ deployment: { resources } }));
  expect(await state.resources("dev")).toMatchObject([{ name: "joe" }]);
});
