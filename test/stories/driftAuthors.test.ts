// Event logs that could lead to the wrong author. Naming nobody is better than that.
import { BACKUP, BY_BACKUP, driftWarnings } from "../support/drift";
import { admin, banner, calls, idp, ldap, ldapOnCluster, MARK } from "../support/fixtures";
import { FIELD } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

/** Terraform cannot tell such a change from a new value in the configuration. */
const BY_NOBODY = byEngine(
  "it got a new password.",
  "its password was changed, or was never the one in password_wo. `terraform apply` will set it, and whatever logs in with another one will be locked out.",
);

const ANN = { user: "ann", ip: "192.0.2.8" };
const BY_ANN = 'By "ann" from 192.0.2.8 at TIME.';
const GAINED = 'it gained "nodes".';

const modify = (sim, author, changes, clusterAdminID = 2) =>
  sim.callAs(author, "ModifyClusterAdmin", { clusterAdminID, ...changes });
const grant = (sim, author = BACKUP) => modify(sim, author, { access: ["read", "nodes"] });
const lastEvent = (sim) => sim.events.at(-1);

async function warningsAfter(tamper, { program = { joe: admin("joe") }, quirks } = {}) {
  const { sim, stack } = await storyStack({ quirks });
  await stack.given(program);
  tamper(sim);
  const { output } = await stack.succeeds("refresh");
  expect(calls(sim, "ListEvents").length).toBeLessThanOrEqual(2);
  return driftWarnings(output);
}

test.each([
  ["the latest of two calls", (sim) => [modify(sim, ANN, { access: ["volumes"] }), grant(sim)], BY_BACKUP],
  ["a later call that sent the same value", (sim) => [grant(sim), grant(sim, ANN)], BY_BACKUP],
  [
    "a log that has rolled over, but not since the state was saved",
    (sim) => [
      sim.events.splice(0, Infinity, { eventID: 2, timeOfReport: "2020-01-01T00:00:00Z" }),
      grant(sim),
      (lastEvent(sim).eventID = 3),
    ],
    BY_BACKUP,
  ],
  ["a later call on another property", (sim) => [grant(sim), modify(sim, ANN, { attributes: {} })], BY_BACKUP],
  [
    "a later call on another account",
    (sim) => [
      grant(sim),
      modify(sim, ANN, { access: ["read", "nodes"] }, sim.addAdmin({ username: "x" }).clusterAdminID),
    ],
    BY_BACKUP,
  ],
  [
    "a later call that failed",
    (sim) => [grant(sim), grant(sim, ANN), (lastEvent(sim).details.success = false)],
    BY_BACKUP,
  ],
  [
    "a colleague with the provider's account",
    (sim) => grant(sim, { ...ANN, user: "admin" }),
    BY_ANN.replace("ann", "admin"),
  ],
  ["an event type in capitals", (sim) => [grant(sim), (lastEvent(sim).eventInfoType = "ApiEvent")], BY_BACKUP],
  [
    "rubbish among the events",
    (sim) => [grant(sim), sim.events.push({}, { eventID: "x" }, { eventID: 99, details: "{" })],
    BY_BACKUP,
  ],
  [
    "no address and no time",
    (sim) => [grant(sim), delete lastEvent(sim).details.context.ip, (lastEvent(sim).timeOfReport = "soon")],
    'By "backup".',
  ],
  ["one lost reply", (sim) => [grant(sim), sim.fail({ kind: "reset", method: "ListEvents" })], BY_BACKUP],
  [
    "a name and an address that forge a line",
    (sim) => grant(sim, { user: "x\nwarning: <{%reset%}>", ip: "\u001b[2J" }),
    'By "x\\nwarning: \\u003c{%reset%}>" from "\\u001b[2J" at TIME.',
  ],
])("the author is found despite %s", async (_, tamper, author) => {
  expect(await warningsAfter(tamper)).toEqual({ joe: `${GAINED} ${author}` });
});

test.each([
  ["is empty or has rolled over", (sim) => sim.events.splice(0)],
  ["starts after a call that a later one repeats", (sim) => [grant(sim, ANN), sim.events.splice(0, 2)]],
  ["ends with a call that set another value", (sim) => (lastEvent(sim).details.params.access = ["volumes"])],
  ["has a later call of unknown parameters", (sim) => [modify(sim, ANN, {}), delete lastEvent(sim).details.params]],
  ["does not say that the call succeeded", (sim) => delete lastEvent(sim).details.success],
  ["has details of another shape", (sim) => (lastEvent(sim).details = "ModifyClusterAdmin by backup")],
  [
    "is not a list",
    (sim) => sim.fail({ kind: "http", status: 200, method: "ListEvents", body: '{"result":{"events":1}}' }),
  ],
  ["cannot be fetched", (sim) => sim.fail({ kind: "reset", method: "ListEvents", times: Infinity })],
])("nobody is named when the log %s", async (_, spoil) => {
  expect(await warningsAfter((sim) => [grant(sim), spoil(sim)])).toEqual({ joe: GAINED });
});

test("the provider's own write of a password is not blamed for a change that the log lacks", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe") });
  await stack.apply({ joe: admin("joe", { password: `${MARK}-new` }) });
  sim.admin("joe").password = `${MARK}-theirs`;
  expect(driftWarnings((await stack.drift()).output)).toEqual({ joe: BY_NOBODY });
});

test("a property whose author is unknown is not put down to the author of another", async () => {
  const tamper = (sim) => [grant(sim), (sim.admin("joe").attributes = { a: 1 })];
  expect((await warningsAfter(tamper)).joe).toBe(
    `${GAINED} ${BY_BACKUP} It got other attributes. The event log does not show who did that.`,
  );
});

test("whoever removes a later account with the same ID is not blamed for the first", async () => {
  const tamper = (sim) => {
    sim.callAs(BACKUP, "RemoveClusterAdmin", { clusterAdminID: 2 });
    sim.callAs(ANN, "RemoveClusterAdmin", { clusterAdminID: sim.addAdmin({ username: "other" }).clusterAdminID });
  };
  expect(await warningsAfter(tamper, { quirks: { reuseIds: true } })).toEqual({ joe: `it was removed. ${BY_BACKUP}` });
});

test("the banner and LDAP name the author of each property, although an LDAP call carries them all", async () => {
  const tamper = (sim) => {
    sim.callAs(BACKUP, "SetLoginBanner", { banner: "Welcome" });
    sim.callAs(ANN, "SetLoginBanner", { enabled: false });
    const settings = { ...ldapOnCluster(), serverURIs: ["ldap://rogue.example.com"] };
    sim.callAs(BACKUP, "EnableLdapAuthentication", settings);
    sim.callAs(ANN, "EnableLdapAuthentication", { ...settings, userSearchBaseDN: "dc=example" });
  };
  expect(await warningsAfter(tamper, { program: { notice: banner("Keep out"), ldap: ldap() } })).toEqual({
    notice: `the login banner was changed. ${BY_BACKUP} The login banner was disabled. ${BY_ANN}`,
    ldap: `LDAP was changed in ${FIELD.serverUris}. ${BY_BACKUP} LDAP was changed in ${FIELD.userSearchBaseDn}. ${BY_ANN}`,
  });
});

test("each access type and each attribute has the author who changed it", async () => {
  const tamper = (sim) => {
    modify(sim, BACKUP, { access: ["read", "nodes", "administrator", "drives"], attributes: { a: 1 } });
    modify(sim, ANN, { access: ["read", "administrator", "drives"], attributes: { a: 1 } });
  };
  expect((await warningsAfter(tamper, { program: { joe: admin("joe", { access: ["read", "nodes"] }) } })).joe).toBe(
    `it gained "administrator", and so has full control of the cluster. It gained "drives". It got other attributes. ${BY_BACKUP} It lost "nodes". ${BY_ANN}`,
  );
});

test("whoever repeats a change to the banner, LDAP or single sign-on is not its author", async () => {
  const tamper = (sim) => {
    for (const author of [BACKUP, ANN]) {
      sim.callAs(author, "SetLoginBanner", { banner: "Welcome", enabled: false });
      sim.callAs(author, "DisableLdapAuthentication");
      sim.callAs(author, "UpdateIdpConfiguration", { idpName: "corp", idpMetadata: "<Rogue/>" });
      sim.callAs(author, "EnableIdpAuthentication");
    }
  };
  const program = { notice: banner("Keep out"), ldap: ldap(), sso: idp({ enabled: false }) };
  expect(await warningsAfter(tamper, { program })).toEqual({
    notice: `the login banner was changed. The login banner was disabled. ${BY_BACKUP}`,
    ldap: `LDAP was disabled. ${BY_BACKUP}`,
    sso: `single sign-on was changed in ${FIELD.idpMetadata}. Single sign-on was enabled. ${BY_BACKUP}`,
  });
});

test.each([
  ["shown", "one", ` ${BY_BACKUP}`],
  ["shown", "two", ` ${BY_ANN}`],
  ["masked", "one", ""],
])("with passwords %s in the log, a second person sets the password %j", async (eventPasswords, second, author) => {
  const tamper = (sim) => [
    modify(sim, BACKUP, { password: `${MARK}-one` }),
    modify(sim, ANN, { password: `${MARK}-${second}` }),
  ];
  expect((await warningsAfter(tamper, { quirks: { eventPasswords } })).joe).toBe(
    author ? `it got a new password.${author}` : BY_NOBODY,
  );
});

test("a slow clock does not make a log that has rolled over seem to reach back", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe") });
  sim.clockOffsetMs = -2 * 3_600_000;
  grant(sim, ANN);
  grant(sim);
  sim.events.splice(0, 2);
  sim.events[0].timeOfReport = new Date(Date.now() + sim.clockOffsetMs + 60_000).toISOString();
  expect(driftWarnings((await stack.succeeds("refresh")).output)).toEqual({ joe: GAINED });
});
