// Each auth method has one rule for when two names are one account.
import { admin, allowlist, directoryAdmin, idpAdmin, ldapOnCluster, MARK, usernames } from "../support/fixtures";
import { byEngine, storyStack } from "../support/stack";

async function withLdap(quirks) {
  const { sim, stack } = await storyStack({ quirks });
  sim.ldap = ldapOnCluster();
  return { sim, stack };
}

test.each([
  ["an LDAP", directoryAdmin("CN=Ops,DC=ex"), directoryAdmin("cn=ops, dc=ex")],
  ["a local", admin("Ops"), admin("ops")],
])("renaming the resource and respelling %s name never deletes the account", async (_, before, after) => {
  const { sim, stack } = await withLdap();
  await stack.succeeds("up", { old: before });
  expect(await stack.fails("up", { renamed: after }, { continueOnError: true })).toContain(
    byEngine("Not deleted", "moved {"),
  );
  await stack.apply({ renamed: { ...after, opts: { aliases: [{ name: "old" }] } } });
  expect(sim.admin(before.args.username).clusterAdminID).toBe(2);
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin"]);
});

test("an allowlist entry covers every spelling of an LDAP or a local name, and one spelling of an IdP name", async () => {
  const { sim, stack } = await withLdap();
  await stack.succeeds("up", {
    only: allowlist(["CN=Roe\\2C Ann,DC=ex", "BACKUP", "NameID=bob", "NameID=Eve"], { removeUnlisted: true }),
  });
  sim.addAdmin({ username: "CN=Roe\\, Ann,DC=ex", authMethod: "Ldap" });
  sim.addAdmin({ username: "backup" });
  for (const username of ["NameID=Bob", "nameid=eve"]) sim.addAdmin({ username, authMethod: "Idp" });
  await stack.repair();
  expect(usernames(sim)).toEqual(["CN=Roe\\, Ann,DC=ex", "admin", "backup"]);
});

test("IdP names that differ in case are two accounts, on a cluster that lowers only LDAP names", async () => {
  const { sim, stack } = await withLdap({ ldapNameCase: "lowered", ldapAddReturnsId: true });
  const after = { dependsOn: ["ops"] };
  await stack.given({
    ops: directoryAdmin("CN=Ops"),
    upper: idpAdmin("NameID=Bob", {}, after),
    lower: idpAdmin("NameID=bob", {}, after),
    joe: admin("Joe", {}, after),
  });
  expect(usernames(sim)).toEqual(["Joe", "NameID=Bob", "NameID=bob", "admin", "cn=ops"]);
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin"]);
});

test("an import does not take an IdP name in another case for the declared one", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "NameID=Bob", authMethod: "Idp" });
  expect(await stack.fails("up", { bob: idpAdmin("NameID=bob", {}, { import: "NameID=bob" }) })).toMatch(
    /no (such )?admin/,
  );
});

test.each([
  [admin("joe"), admin("Joe")],
  [directoryAdmin("CN=Roe\\2C Ann"), directoryAdmin("cn=roe\\, ann")],
])("two spellings of one account fail the preview (%#)", async (first, second) => {
  const { stack } = await storyStack();
  expect(await stack.fails("preview", { first, second })).toContain("both declare the admin");
});

test("a local account that is made again in another case is followed and repaired", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { joe: admin("joe") });
  sim.removeAdmin("joe");
  sim.addAdmin({ username: "JOE", password: `${MARK}-theirs`, access: ["administrator"] });
  await stack.repair();
  expect(sim.admin("JOE")).toMatchObject({ access: ["read"], password: `${MARK}-joe` });
});

test("where local names keep their case, a new spelling needs a replacement, and the error says so", async () => {
  const { sim, stack } = await storyStack({ quirks: { usernameCase: "exact" } });
  await stack.succeeds("up", { joe: admin("joe") });
  expect(await stack.fails("up", { joe: admin("Joe") })).toContain(
    byEngine("pulumi up --replace", "terraform apply -replace"),
  );
  await stack.apply(stack.program, { replace: ["joe"] });
  expect(usernames(sim)).toEqual(["Joe", "admin"]);
});

test("after a rename with an alias, a replacement that deletes first works", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { old: admin("joe") });
  const program = { renamed: admin("joe", {}, { aliases: [{ name: "old" }], deleteBeforeReplace: true }) };
  expect((await stack.succeeds("up", program)).changes).toEqual({});
  await stack.apply(program, { replace: ["renamed"] });
  expect(sim.admin("joe").clusterAdminID).toBe(3);
});

test("an IdP name that is changed to the cluster's own spelling stays the same account", async () => {
  const { sim, stack } = await storyStack({ quirks: { usernameCase: "lowered" } });
  await stack.succeeds("up", { bob: idpAdmin("NameID=Bob") });
  expect((await stack.apply({ bob: idpAdmin("nameid=bob") })).changes).toEqual({ bob: "update" });
  expect(sim.writes).toHaveLength(1);
});
