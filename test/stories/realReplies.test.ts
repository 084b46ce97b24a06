// Replies that real clusters have been seen to send.
import {
  admin,
  allowlist,
  banner,
  calls,
  directoryAdmin,
  idp,
  ldap,
  ldapOnCluster,
  MARK,
  usernames,
} from "../support/fixtures";
import { FIELD } from "../support/spellings";
import { storyStack } from "../support/stack";

const reply = (method, result, unusedParameters, applied) => {
  const body = JSON.stringify({ result, warning: { unusedParameters } });
  return { kind: "http", status: 200, method, body, applied };
};

test("unused parameters are no error when the call did what was asked", async () => {
  const { sim, stack } = await storyStack();
  sim.fail(reply("AddClusterAdmin", { clusterAdminID: 2 }, { acceptEula: true, password: `${MARK}-joe` }, true));
  sim.fail(reply("EnableLdapAuthentication", {}, { groupSearchType: "ActiveDirectory" }, true));
  await stack.apply({ joe: admin("joe"), ldap: ldap() });
  expect(sim.writes).toHaveLength(2);
});

test("an unused parameter is an error when it was the point of the call, and the next up sends it again", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { joe: admin("joe"), ldap: ldap() });
  sim.fail(reply("ModifyClusterAdmin", {}, { password: `${MARK}-new` }, false));
  sim.fail(reply("EnableLdapAuthentication", {}, { searchBindPassword: `${MARK}-new` }, false));
  const program = { joe: admin("joe", { password: `${MARK}-new` }), ldap: ldap({ searchBindPassword: `${MARK}-new` }) };
  const output = await stack.fails("up", program, { continueOnError: true });
  expect(output).toContain("ignored the password");
  expect(output).toContain(`ignored ${FIELD.searchBindPassword}`);
  await stack.apply();
  expect([sim.admin("joe").password, sim.ldap.searchBindPassword]).toEqual([`${MARK}-new`, `${MARK}-new`]);
});

test("Element's own VASA admin is exempt from the allowlist, and a look-alike is not", async () => {
  const { sim, stack } = await storyStack();
  const own = `vasa_admin_${sim.uniqueId}`;
  sim.addAdmin({ username: own });
  await stack.given({ only: allowlist([], { removeUnlisted: true }) });
  sim.addAdmin({ username: "vasa_admin_zzzz", access: ["administrator"] });
  await stack.repair();
  expect(usernames(sim)).toEqual(["admin", own]);
});

test("an account that cannot read the cluster's ID removes no possible VASA admin, and is told what it lacks", async () => {
  const { sim, stack } = await storyStack({}, { username: "svc" });
  sim.addAdmin({ username: "svc", password: sim.password, access: ["clusterAdmins"] });
  await stack.given({ only: allowlist([], { removeUnlisted: true }), ldap: ldap() });
  sim.addAdmin({ username: `vasa_admin_${sim.uniqueId}` });
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain("may be Element's own VASA admin");
  expect(sim.admins()).toHaveLength(3);
  expect(await stack.fails("up", { notice: banner("x") })).toContain(
    'The account "svc" needs the access administrator.',
  );
});

describe("logged in through two LDAP groups", () => {
  async function start(quirks) {
    const user = { username: "svc", password: `${MARK}-svc`, dn: "uid=svc", groups: ["cn=storage", "cn=readers"] };
    const directory = { users: [user], searchBindPassword: `${MARK}-bind` };
    const { sim, stack } = await storyStack({ quirks, directory }, { username: "svc", password: user.password });
    sim.ldap = ldapOnCluster();
    sim.addAdmin({ username: "cn=storage", authMethod: "Ldap", access: ["administrator"] });
    sim.addAdmin({ username: "cn=readers", authMethod: "Ldap" });
    return { sim, stack };
  }

  test("a merged GetCurrentClusterAdmin does not expose the group that gives the rights", async () => {
    const { sim, stack } = await start({ currentAdmin: "merged" });
    await stack.succeeds("up", { group: directoryAdmin("cn=storage", { access: ["administrator"] }, { import: "2" }) });
    sim.fail({ kind: "error", name: "xLDAPSearchFailed", method: "TestLdapAuthentication", times: Infinity });
    expect(await stack.fails("destroy")).toContain('Refusing to remove "cn=storage"');
  });

  test("a test login carries the whole configuration, and its failure shows the cluster's reason", async () => {
    const { sim, stack } = await start();
    await stack.given({ ldap: ldap({ searchBindPassword: undefined }, { import: "ldap" }) });
    const program = { ldap: ldap({ searchBindPassword: `${MARK}-typo` }, { import: "ldap" }) };
    expect(await stack.fails("up", program)).toContain("xLDAPSearchBindFailed: The search bind failed.");
    const { ldapConfiguration } = calls(sim, "TestLdapAuthentication")[0].params;
    expect([Object.keys(ldapConfiguration).length, ldapConfiguration.enabled]).toEqual([11, true]);
  });

  test("a bind password that the cluster does not really test is not applied", async () => {
    const { sim, stack } = await start({ ldapTestBindPassword: "ignored" });
    await stack.given({ ldap: ldap({ searchBindPassword: undefined }, { import: "ldap" }) });
    const program = { ldap: ldap({ searchBindPassword: `${MARK}-typo` }, { import: "ldap" }) };
    expect(await stack.fails("up", program)).toContain("that this cluster cannot test");
    expect(sim.writes).toEqual([]);
  });
});

test("one IdP configuration is read as the reference's example shows it, and a reply with none is no empty list", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { sso: idp({ enabled: false }) });
  const reply = (result) =>
    sim.fail({ kind: "http", status: 200, method: "ListIdpConfigurations", body: JSON.stringify({ result }) });
  reply({ idpConfigInfo: sim.callAs({ user: "admin" }, "ListIdpConfigurations").idpConfigInfos[0] });
  await stack.settled();
  reply({});
  expect(await stack.fails("refresh")).toContain("idpConfigInfos");
});
