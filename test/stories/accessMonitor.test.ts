import { BACKUP } from "../support/drift";
import {
  admin,
  allowlist,
  banner,
  BOTH_WAYS,
  calls,
  ldapOnCluster,
  MARK,
  METADATA,
  monitor,
  settingsOf,
} from "../support/fixtures";
import { linesIn, setBanner, start, valueToWrite } from "../support/monitor";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { FIELD, WARNING } from "../support/spellings";
import { HOST, storyStack } from "../support/stack";

test.each(BOTH_WAYS)(
  "changes that leave no difference are drift until a commit accounts for them, with %s",
  async (_, quirks) => {
    const { sim, stack } = await start({ quirks });
    const [adopted, listed] = ["adopted", "listed"].map((username) => sim.addAdmin({ username }));
    const program = (args) => ({
      adopted: admin("adopted", { password: undefined }, { import: "adopted" }),
      joe: admin("joe"),
      only: allowlist(["adopted", "listed", "joe"]),
      watch: monitor({ trustedUsers: ["hcc"], ...args }),
    });
    expect((await stack.apply(program())).output).not.toContain(WARNING);

    const byHand = (method, params) => sim.callAs(BACKUP, method, params);
    const extra = { username: "extra", password: `${MARK}-extra`, access: ["administrator"], acceptEula: true };
    byHand("RemoveClusterAdmin", byHand("AddClusterAdmin", extra));
    byHand("ModifyClusterAdmin", { clusterAdminID: adopted.clusterAdminID, password: `${MARK}-theirs` });
    byHand("ModifyClusterAdmin", { clusterAdminID: listed.clusterAdminID, access: ["administrator"] });
    byHand("EnableLdapAuthentication", ldapOnCluster());
    byHand("CreateIdpConfiguration", { idpName: "rogue", idpMetadata: METADATA });
    byHand("EnableIdpAuthentication");
    setBanner(sim, { user: "hcc" });
    const expected = [
      '"backup" added the admin "extra" with the access "administrator"',
      '"backup" removed the admin "extra"',
      '"backup" gave the admin "adopted" a new password',
      '"backup" gave the admin "listed" the access "administrator"',
      '"backup" turned LDAP on or changed its settings',
      '"backup" added the IdP configuration "rogue"',
      '"backup" turned single sign-on on',
    ];
    sim.clearLog();
    const { output, changes } = await stack.drift({ runProgram: true });
    expect([linesIn(output), changes]).toEqual([expected, { watch: "update" }]);

    await stack.succeeds("up", program(), { refresh: true });
    expect(stack.resource("watch").outputs.changes).toHaveLength(expected.length);
    expect(linesIn((await stack.drift()).output)).toEqual(expected);
    await stack.apply(program({ reviewedUntil: valueToWrite(output) }));
    expect([stack.resource("watch").outputs.changes, sim.writes]).toEqual([[], []]);
  },
);

test("it shares one reading of the log with the warnings of drift", async () => {
  const { sim, stack } = await start();
  await stack.given({ joe: admin("joe"), watch: monitor() });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: sim.admin("joe").clusterAdminID, access: ["nodes"] });
  sim.clearLog();
  expect((await stack.drift()).changes).toEqual({ joe: "update", watch: "update" });
  expect([calls(sim, "ListEvents").length, sim.requests.length]).toEqual([1, 5]);
});

test("a log that cannot be read fails the first up and the check, and the right to read it is enough", async () => {
  const { sim, stack } = await start({}, ["clusterAdmins"]);
  expect(await stack.fails("up", { watch: monitor() })).toMatch(/log cannot be read.*read or reporting/);
  sim.admin("svc").access = ["read"];
  sim.fail({ kind: "reset", method: "ListEvents", times: 3 });
  await stack.given();
  sim.fail({ kind: "http", status: 200, method: "ListEvents", body: '{"result":{}}' });
  const check = await stack.run("preview", { refresh: true, expectNoChanges: true });
  expect(check).toMatchObject({ ok: false, isDrift: false, output: expect.stringContaining("log cannot be read") });
});

test("hundreds of changes print as the first fifty and the count, and trusting their author clears them", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor() });
  for (let n = 0; n < 300; n++) setBanner(sim);
  const { output } = await stack.succeeds("refresh");
  expect([linesIn(output).length, stack.resource("watch").outputs.changes.length]).toEqual([50, 300]);
  expect(output).toContain("300 changes");
  await stack.apply({ watch: monitor({ trustedUsers: ["backup"] }) });
});

test.each([
  ["ignored", []],
  ["exact", ['"SVC" changed the login banner']],
])("where the case of names is %s, the provider's name in capitals gives %j", async (usernameCase, lines) => {
  const { sim, stack } = await start({ quirks: { usernameCase } });
  setBanner(sim, { ...BACKUP, user: "SVC" });
  expect(linesIn((await stack.succeeds("up", { watch: monitor() })).output)).toEqual(lines);
});

test.each(BOTH_WAYS)(
  "a login as the primary admin is not trusted, and one of its own is, with %s",
  async (_, quirks) => {
    const { sim, stack } = await storyStack({ quirks }, { username: "ADMIN" });
    await stack.given({ watch: monitor() });
    setBanner(sim, { ...BACKUP, user: "admin" });
    const { output } = await stack.drift();
    expect(linesIn(output)).toEqual(['"admin" changed the login banner']);
    expect(output).toContain(`Give the provider an account of its own, or add "admin" to ${FIELD.trustedUsers}`);

    sim.addAdmin({ username: "svc", password: sim.password, access: ["administrator"] });
    await stack.configure({ username: "svc" });
    await stack.apply({ joe: admin("joe"), watch: monitor({ reviewedUntil: valueToWrite(output) }) });
  },
);

test("trustedUsers can name the primary admin, in whose name the provider writes", async () => {
  const { stack } = await storyStack();
  const program = (args) => ({ joe: admin("joe"), watch: monitor(args, { dependsOn: ["joe"] }) });
  expect((await stack.succeeds("up", program())).output).toContain(`or add "admin" to ${FIELD.trustedUsers}`);
  await stack.apply(program({ trustedUsers: ["admin"] }));
});

test("a distinguished name that YAML has split into several trusted users is refused", async () => {
  const { stack } = await start();
  const split = { watch: monitor({ trustedUsers: ["cn=ops", "dc=example"] }) };
  // Terraform's lists have each entry in quotes.
  if (HOST !== "terraform") expect(await stack.fails("preview", split)).toContain("Write the whole name as one entry");
  await stack.succeeds("preview", { watch: monitor({ trustedUsers: ["cn=ops,dc=example"] }) });
});

pulumiOnly(BECAUSE.ofTarget)(
  "a monitor reads the log as its own account, although another has connected first",
  async () => {
    const { sim, stack } = await start({}, ["clusterAdmins"]);
    sim.addAdmin({ username: "auditor", password: MARK, access: ["read"] });
    const connection = { ...settingsOf(sim), username: "auditor", password: MARK };
    await stack.apply({
      joe: admin("joe"),
      watch: monitor({ connection, trustedUsers: ["svc"] }, { dependsOn: ["joe"] }),
    });
    expect(new Set(calls(sim, "ListEvents").map(({ username }) => username))).toEqual(new Set(["auditor"]));
  },
);

test.each([
  ["ListEvents", "between the listing and the log"],
  ["ListClusterAdmins", "after another resource has read the log"],
])("a removal that comes just before %s, %s, is not laid on another account", async (method) => {
  let race;
  const { sim, stack } = await start({ onRequest: (request) => request.method === method && race?.() });
  const joe = sim.addAdmin({ username: "joe" });
  await stack.given({ notice: banner("Keep out"), watch: monitor({}, { dependsOn: ["notice"] }) });
  const addAndRemoveJoe = () => {
    const added = sim.callAs(BACKUP, "AddClusterAdmin", {
      username: "x",
      password: MARK,
      access: [],
      acceptEula: true,
    });
    sim.callAs(BACKUP, "RemoveClusterAdmin", { clusterAdminID: joe.clusterAdminID });
    return added;
  };
  const added = method === "ListClusterAdmins" && addAndRemoveJoe();
  if (added) sim.banner = { banner: "Welcome", enabled: true };
  race = () => {
    race = undefined;
    if (added) sim.callAs(BACKUP, "RemoveClusterAdmin", added);
    else addAndRemoveJoe();
  };
  expect(linesIn((await stack.drift()).output)[1]).toBe('"backup" removed the admin with the ID 3');
});

test.each(BOTH_WAYS)("a login through LDAP does not report its own changes, with %s", async (_, quirks) => {
  const user = { username: "svc", password: MARK, dn: "CN=Svc,OU=Robots,DC=example", groups: ["cn=storage"] };
  const { sim, stack } = await storyStack(
    { quirks, directory: { users: [user] } },
    { username: "svc", password: MARK },
  );
  sim.ldap = ldapOnCluster();
  sim.addAdmin({ username: "cn=storage", authMethod: "Ldap", access: ["administrator"] });
  await stack.apply({ joe: admin("joe"), watch: monitor({ trustedUsers: ["CN=Ann, DC=example", "email=Bo"] }) });
  for (const user of ["cn=ann,dc=example", "cn=svc,ou=people,dc=example", "email=bo"])
    setBanner(sim, { ...BACKUP, user });
  expect(linesIn((await stack.drift()).output)).toEqual([
    '"cn=svc,ou=people,dc=example" changed the login banner',
    '"email=bo" changed the login banner',
  ]);
});
