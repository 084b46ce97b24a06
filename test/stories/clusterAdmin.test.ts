import { admin, BOTH_WAYS, calls, directoryAdmin, ldapOnCluster, MARK, usernames } from "../support/fixtures";
import { FIELD } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

describe.each(BOTH_WAYS)("with %s", (_, quirks) => {
  test("an admin is created, changed field by field and deleted", async () => {
    const { sim, stack } = await storyStack({ quirks });
    const args = { access: ["volumes", "clusterAdmin"], attributes: { team: "a", site: { row: 1 } } };
    await stack.apply({ joe: admin("Joe", args) });
    const joe = sim.admin("Joe");
    expect(joe).toMatchObject({ password: `${MARK}-Joe`, attributes: args.attributes, authMethod: "Cluster" });
    expect(joe.access.toSorted()).toEqual([expect.stringMatching(/^clusterAdmins?$/), "volumes"]);
    expect(stack.resource("joe")).toMatchObject({ id: "2", outputs: { clusterAdminId: 2, username: "Joe" } });

    for (const change of [
      { access: ["read"] },
      { attributes: { site: {} } },
      { password: `${MARK}-new` },
      { attributes: {} },
    ]) {
      sim.clearLog();
      await stack.apply({ joe: admin("Joe", Object.assign(args, change)) });
      const endOfSessions = change.attributes ? [] : [{ clusterAdminID: 2 }];
      expect(sim.writes.map(({ params }) => params)).toEqual([{ clusterAdminID: 2, ...change }, ...endOfSessions]);
    }
    await stack.destroy();
    expect(usernames(sim)).toEqual(["admin"]);
  });

  test.each([
    ["added access", "access", (joe) => joe.access.push("administrator")],
    ["revoked access", "access", (joe) => joe.access.pop()],
    ["all access revoked", "access", (joe) => (joe.access = [])],
    ["a reset password", "password", (joe) => (joe.password = `${MARK}-reset`)],
    ["edited attributes", "attributes", (joe) => (joe.attributes = { team: "b", extra: 1 })],
    [
      "an attribute named __proto__",
      "attributes",
      (joe) => (joe.attributes = JSON.parse('{"team":"a","__proto__":1}')),
    ],
  ])("%s is drift in %s, and is repaired", async (_, property, tamper) => {
    const { sim, stack } = await storyStack({ quirks });
    await stack.given({ joe: admin("joe", { access: ["read", "volumes"], attributes: { team: "a" } }) });
    const before = JSON.stringify(sim.admin("joe"));
    tamper(sim.admin("joe"));
    expect((await stack.drift()).diffs).toEqual({ joe: [property] });
    await stack.repair();
    expect(JSON.stringify(sim.admin("joe"))).toBe(before);
  });

  test("a deleted account is made again, and destroy does not mind its absence", async () => {
    const { sim, stack } = await storyStack({ quirks });
    await stack.given({ joe: admin("joe") });
    sim.removeAdmin("joe");
    expect((await stack.drift()).changes).toEqual({ joe: "create" });
    await stack.repair();
    expect(sim.admin("joe").password).toBe(`${MARK}-joe`);
    sim.removeAdmin("joe");
    await stack.destroy();
    expect(stack.resource("joe")).toBeUndefined();
  });

  test.each([
    ["other settings", { access: ["administrator"], password: `${MARK}-theirs` }, true],
    ["the same settings", { password: `${MARK}-Joe` }, true],
    ["a password that is not verified", { password: `${MARK}-theirs` }, false],
  ])("an account re-made with %s is drift, followed and repaired", async (_, fields, verifyPassword) => {
    const { sim, stack } = await storyStack({ quirks });
    await stack.given({ joe: admin("Joe", { verifyPassword }) });
    sim.removeAdmin("Joe");
    sim.addAdmin({ username: "other" });
    sim.addAdmin({ username: "Joe", ...fields });
    expect((await stack.drift()).diffs.joe).toContain("previousClusterAdminId");
    await stack.repair();
    expect(sim.admin("Joe")).toMatchObject({ access: ["read"], password: `${MARK}-Joe` });
    expect(stack.resource("joe").id).toBe(String(sim.admin("Joe").clusterAdminID));
    expect(sim.admin("other").access).toEqual(["read"]);
  });

  test("LDAP and IdP admins are sent as typed, settle, and are never probed", async () => {
    const { sim, stack } = await storyStack({ quirks });
    sim.ldap = ldapOnCluster();
    const dn = "CN=Storage Ops,OU=Groups,DC=Example";
    await stack.given({ ops: directoryAdmin(dn), sso: directoryAdmin("email=Ops@example.com", { authMethod: "Idp" }) });
    expect(calls(sim, "AddLdapClusterAdmin")[0].params.username).toBe(dn);
    expect(calls(sim, "AddIdpClusterAdmin")[0].params.username).toBe("email=Ops@example.com");
    expect(stack.resource("ops").id).toBe(String(sim.admin(dn).clusterAdminID));
    sim.admin(dn).access.push("administrator");
    await stack.drift();
    await stack.repair();
    expect(sim.admin(dn).access).toEqual(["read"]);
    await stack.destroy();
    expect(usernames(sim)).toEqual(["admin"]);
    expect(sim.requests.filter(({ username }) => username !== "admin")).toEqual([]);
  });
});

test("order, repeats, spelling, key order and null are no change", async () => {
  const { stack } = await storyStack();
  await stack.given({
    a: admin("a", { access: ["read", "clusterAdmin"], attributes: { x: 1, y: [null, {}, []], z: null } }),
    b: admin("b"),
  });
  const { changes } = await stack.apply({
    a: admin("a", { access: ["clusterAdmins", "read", "read"], attributes: { z: null, y: [null, {}, []], x: 1 } }),
    b: admin("b", { attributes: null }),
  });
  expect(changes).toEqual({});
});

test("a new username replaces the account, in the engine's order", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe") });
  sim.clearLog();
  expect((await stack.apply({ joe: admin("joseph") })).changes).toEqual({ joe: "replace" });
  const methods = ["AddClusterAdmin", "RemoveClusterAdmin"];
  expect(sim.writes.map(({ method }) => method)).toEqual(byEngine(methods, methods.toReversed()));
  expect(usernames(sim)).toEqual(["admin", "joseph"]);
});

test("a new authMethod replaces the account, and never deletes it without a password for the new one", async () => {
  const { sim, stack } = await storyStack();
  sim.ldap = ldapOnCluster();
  await stack.given({ joe: directoryAdmin("joe") });
  expect(await stack.fails("up", { joe: admin("joe", { password: undefined }) })).toContain(
    `${FIELD.password} is needed`,
  );
  expect(sim.admin("joe").authMethod).toBe("Ldap");
  await stack.apply({ joe: admin("joe") });
  expect(sim.admin("joe").authMethod).toBe("Cluster");
});

test("a distinguished name in another case is the same account", async () => {
  const { sim, stack } = await storyStack();
  sim.ldap = ldapOnCluster();
  await stack.given({ ops: directoryAdmin("cn=ops,dc=example") });
  sim.clearLog();
  await stack.apply({ ops: directoryAdmin("CN=Ops, DC=Example") });
  expect(sim.writes).toEqual([]);
});

test("an LDAP admin on a cluster without LDAP says what to do", async () => {
  const { stack } = await storyStack();
  expect(await stack.fails("up", { ops: directoryAdmin("cn=ops") })).toContain(
    byEngine("depend on LdapAuthentication", "depend on element_ldap_authentication"),
  );
});

test.each([
  ["ignoreChanges", admin("joe", {}, { ignoreChanges: ["password"] })],
  ["verifyPassword: false", admin("joe", { verifyPassword: false })],
  ["no password", admin("joe", { password: undefined })],
])("with %s, a password that the user changed is left alone", async (_, joe) => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe") });
  await stack.apply({ joe });
  sim.admin("joe").password = `${MARK}-own`;
  await stack.repair();
  expect(sim.admin("joe").password).toBe(`${MARK}-own`);
});

test("any script works in usernames, passwords and attributes", async () => {
  const { sim, stack } = await storyStack({ username: "管理者", password: `${MARK}-пароль:🔑 ` });
  const args = { password: ` ${MARK}:密码"\\\n🔑 `, attributes: { 'ключ "1"': "قيمة", __team: "é", "C:\\": 1 } };
  await stack.apply({ user: admin("Ünï 用户", args) });
  expect(sim.admin("Ünï 用户")).toMatchObject(args);
});

test("an undocumented access type is sent with a warning, and the cluster's refusal is shown", async () => {
  const { stack } = await storyStack();
  const output = await stack.fails("up", { joe: admin("joe", { access: ["snapMirror"] }) });
  expect(output).toContain('"snapMirror" is not a documented access type');
  expect(output).toContain("xUnrecognizedEnumString");
});
