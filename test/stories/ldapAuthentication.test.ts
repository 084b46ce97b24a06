import { BOTH_WAYS, directoryAdmin, ldap, ldapOnCluster, MARK, usernames } from "../support/fixtures";
import { FIELD, importOf } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

test.each(BOTH_WAYS)("LDAP is turned on, changed and turned off with %s", async (_, quirks) => {
  const { sim, stack } = await storyStack({ quirks });
  const ops = directoryAdmin("cn=ops", {}, { dependsOn: ["ldap"] });
  await stack.given({ ldap: ldap(), ops });
  expect(sim.ldap).toMatchObject({ ...ldapOnCluster(), authType: "SearchAndBind", groupSearchType: "ActiveDirectory" });

  const args = {};
  for (const [change, stored] of [
    [{ searchBindPassword: `${MARK}-new` }, { searchBindPassword: `${MARK}-new` }],
    [{ serverUris: ["ldap://a", "ldap://b"] }, { serverURIs: ["ldap://a", "ldap://b"] }],
    [{ serverUris: ["ldap://b", "ldap://a"] }, { serverURIs: ["ldap://b", "ldap://a"] }],
    [{ groupSearchType: "MemberDN", groupSearchBaseDn: "ou=groups" }, { groupSearchBaseDN: "ou=groups" }],
    [{ groupSearchBaseDn: undefined }, { groupSearchBaseDN: "", groupSearchType: "MemberDN" }],
    [
      { authType: "DirectBind", userDnTemplate: "uid=%USERNAME%" },
      { authType: "DirectBind", userDNTemplate: "uid=%USERNAME%" },
    ],
  ]) {
    await stack.apply({ ldap: ldap(Object.assign(args, change)), ops });
    expect(sim.ldap).toMatchObject(stored);
  }
  await stack.destroy();
  expect([sim.ldap, usernames(sim)]).toEqual([undefined, ["admin"]]);
});

test.each([
  ["serverUris", { serverURIs: ["ldaps://ldap.example.com", "ldap://rogue.example.com"] }],
  ["userSearchFilter", { userSearchFilter: "(cn=%USERNAME%)" }],
  ["groupSearchBaseDn", { groupSearchBaseDN: "dc=example" }],
])("a changed %s is drift, and is repaired", async (property, tampering) => {
  const { sim, stack } = await storyStack();
  await stack.given({ ldap: ldap() });
  const before = { ...sim.ldap };
  Object.assign(sim.ldap, tampering);
  // Every write sends the bind password, and Terraform's plan shows that.
  const ldapDiff = byEngine([property], [property, "searchBindPassword"].sort());
  expect((await stack.drift()).diffs).toEqual({ ldap: ldapDiff });
  await stack.repair();
  expect(sim.ldap).toEqual(before);
});

test("a DN in another case is no drift; LDAP turned off is, and destroy does not mind it", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ ldap: ldap() });
  sim.ldap.searchBindDN = "CN=Bind,DC=Example";
  await stack.settled();
  sim.ldap = undefined;
  expect((await stack.drift()).changes).toEqual({ ldap: "create" });
  await stack.repair();
  expect(sim.ldap).toMatchObject(ldapOnCluster());
  sim.ldap = undefined;
  await stack.destroy();
});

test("settings that are on are taken over only with import, and need the bind password only to change", async () => {
  const { sim, stack } = await storyStack();
  sim.ldap = ldapOnCluster();
  expect(await stack.fails("up", { ldap: ldap() })).toContain(importOf("ldap"));
  await stack.apply({ ldap: ldap({ searchBindPassword: undefined }, { import: "ldap" }) });
  await stack.apply({ ldap: ldap({ searchBindPassword: undefined }) });
  const changed = { userSearchBaseDn: "dc=example" };
  expect(await stack.fails("up", { ldap: ldap({ ...changed, searchBindPassword: undefined }) })).toContain(
    `${FIELD.searchBindPassword} is needed`,
  );
  expect(sim.writes).toEqual([]);
  await stack.apply({ ldap: ldap(changed) });
  expect(sim.ldap.userSearchBaseDN).toBe("dc=example");
});

test("renaming the resource never turns LDAP off", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ old: ldap() });
  expect(await stack.fails("up", { renamed: ldap() }, { continueOnError: true })).toContain(
    byEngine("aliases", "moved {"),
  );
  await stack.apply({
    renamed: byEngine(
      ldap({ searchBindPassword: undefined }, { import: "ldap" }),
      ldap({}, { aliases: [{ name: "old" }] }),
    ),
  });
  expect(sim.ldap).toMatchObject(ldapOnCluster());
});

test("a cluster that ignores the settings, or the call to turn them off, is an error", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ ldap: ldap() });
  sim.fail({ kind: "ignored", method: "EnableLdapAuthentication" });
  expect(await stack.fails("up", { ldap: ldap({ userSearchBaseDn: "dc=x" }) })).toContain(
    `other values for ${FIELD.userSearchBaseDn}`,
  );
  await stack.apply();
  sim.fail({ kind: "ignored", method: "DisableLdapAuthentication" });
  expect(await stack.fails("destroy")).toContain("still on");
});
