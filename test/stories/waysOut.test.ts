// Each story meets a refusal, does what its message says, and must arrive. Other files do that for the refusals of their subject.
import { BACKUP } from "../support/drift";
import {
  admin,
  allowlist,
  banner,
  byName,
  directoryAdmin,
  idp,
  idpAdmin,
  ldap,
  ldapOnCluster,
  MARK,
  METADATA,
  usernames,
} from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { turnOn } from "../support/signOn";
import { FIELD } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

const REPAIR = byEngine(/Run `pulumi up --refresh`/, /Run `terraform apply`/);
const AS_PRIMARY = { username: "admin", password: `${MARK}-admin` };

/** A stack whose provider logs in as an account with this access. */
async function asSvc(access, config = {}) {
  const { sim, stack } = await storyStack({}, { username: "svc", ...config });
  return { sim, stack, svc: sim.addAdmin({ username: "svc", password: sim.password, access }) };
}

test("the provider's own account is removed by another admin", async () => {
  const { sim, stack } = await asSvc(["administrator"]);
  await stack.given({ svc: admin("svc", { password: undefined, access: ["administrator"] }, { import: "svc" }) });
  expect(await stack.fails("destroy")).toMatch(
    byEngine(/another admin.* up` that still has the resource/, /another admin/),
  );
  await stack.configure(AS_PRIMARY);
  await stack.given();
  await stack.apply({});
  expect(usernames(sim)).toEqual(["admin"]);
});

test("the LDAP login that the provider uses is changed and turned off by a local admin", async () => {
  const user = { username: "svc", password: `${MARK}-svc`, dn: "uid=svc", groups: ["cn=storage"] };
  const { sim, stack } = await storyStack(
    { directory: { users: [user] } },
    { username: "svc", password: user.password },
  );
  sim.ldap = ldapOnCluster();
  sim.addAdmin({ username: "cn=storage", authMethod: "Ldap", access: ["administrator"] });
  await stack.given({ ldap: ldap({ searchBindPassword: undefined }, { import: "ldap" }) });
  for (const program of [{}, { ldap: ldap({ groupSearchType: "NoGroups" }) }])
    expect(await stack.fails("up", program)).toContain("have the provider log in as another admin");
  await stack.configure(AS_PRIMARY);
  await stack.given();
  expect(sim.ldap.groupSearchType).toBe("NoGroups");
  await stack.apply({});
  expect(sim.ldap).toBeUndefined();
});

test("the primary admin is declared with the access that it has", async () => {
  const { stack } = await storyStack();
  const root = (access) => ({ root: admin("admin", { access, password: undefined }, { import: "1" }) });
  expect(await stack.fails("up", root(["read"]))).toMatch(/(Declare access(:| =)|the cluster has) \["administrator"\]/);
  await stack.apply(root(["administrator"]));
});

test("an import of the wrong account is corrected", async () => {
  const { sim, stack } = await storyStack();
  for (const username of ["joe", "ann"]) sim.addAdmin({ username, password: admin(username).args.password });
  expect(await stack.fails("up", { ann: admin("ann", {}, { import: "2" }) })).toMatch(
    /correct (one of the two|the import)/i,
  );
  await stack.apply({ ann: admin("ann", {}, { import: "3" }) });
  expect(usernames(sim)).toEqual(["admin", "ann", "joe"]);
});

test.each([
  ["an admin has gone", (access) => admin("joe", { access: [access] }), (sim) => sim.removeAdmin("joe")],
  ["LDAP was turned off", (base) => ldap({ userSearchBaseDn: `ou=${base}` }), (sim) => (sim.ldap = undefined)],
  [
    "LDAP has another server",
    (base) => ldap({ userSearchBaseDn: `ou=${base}` }),
    (sim) => sim.ldap.serverURIs.push("ldap://rogue"),
  ],
  ["a configuration has gone", (idpName) => idp({ idpName, enabled: false }), (sim) => sim.idpConfigurations.pop()],
])("an update that finds that %s works with a refresh", async (_, resource, tamper) => {
  const { sim, stack } = await storyStack();
  await stack.given({ one: resource("read") });
  tamper(sim);
  expect(await stack.fails("up", { one: resource("nodes") })).toMatch(REPAIR);
  await stack.repair();
});

test("a configuration that was made again is deleted after a refresh of its own", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ sso: idp({ enabled: false }) });
  sim.idpConfigurations.pop();
  sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  expect(await stack.fails("destroy")).toContain("as a command of its own");
  await stack.succeeds("refresh");
  await stack.destroy();
  expect(sim.idpConfigurations).toEqual([]);
});

test("an allowlist goes on once it has the names, and the access to tell Element's own admin", async () => {
  const { sim, stack, svc } = await asSvc(["clusterAdmins"]);
  await stack.given({ only: allowlist([]) });
  for (const username of ["ann", `vasa_admin_${sim.uniqueId}`]) sim.addAdmin({ username });
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain("Add them to usernames");
  const program = { only: allowlist(["ann"], { removeUnlisted: true }) };
  expect(await stack.fails("up", program, { refresh: true })).toContain("Give the provider's account the reporting");
  svc.access.push("reporting");
  await stack.repair();
  expect(sim.writes).toEqual([]);
});

test("a declared admin that the allowlist would remove gets an entry", async () => {
  const { sim, stack } = await storyStack();
  const program = (names) => ({
    joe: admin("joe"),
    only: allowlist(names, { removeUnlisted: true }, { dependsOn: ["joe"] }),
  });
  await stack.succeeds("up", program([]));
  expect(await stack.fails("up", program([]), { refresh: true })).toMatch(/Add th.* to (the allowlist's )?usernames/);
  await stack.apply(program(["joe"]), { refresh: true });
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("an LDAP admin and single sign-on are made after what they depend on", async () => {
  const { sim, stack } = await storyStack();
  const output = await stack.fails("up", { ops: directoryAdmin("cn=ops"), sso: idp() }, { continueOnError: true });
  for (const advice of ["LDAP must be on first", "Declare such a"]) expect(output).toContain(advice);
  await turnOn(stack, {
    ldap: ldap(),
    ops: directoryAdmin("cn=ops", {}, { dependsOn: ["ldap"] }),
    owners: idpAdmin("group=owners", { access: ["administrator"] }),
    sso: idp({}, { dependsOn: ["owners"] }),
  });
  expect([usernames(sim), sim.idpConfigurations[0].enabled]).toEqual([["admin", "cn=ops", "group=owners"], true]);
});

test("a password that the cluster does not let in is kept without verifying it", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe") });
  sim.admin("joe").password = `${MARK}-reset`;
  sim.fail({ kind: "ignored", method: "ModifyClusterAdmin" });
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain(
    byEngine("or set verifyPassword: false", "or set verify_password = false"),
  );
  await stack.apply({ joe: admin("joe", { verifyPassword: false }) });
  expect(sim.admin("joe").password).toBe(`${MARK}-joe`);
});

test("what was on a cluster that has been rebuilt is forgotten by the refresh that the error names", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ notice: banner("One") });
  sim.rebuild();
  expect(await stack.fails("up", { notice: banner("Two") })).toContain("to forget what is on the old cluster");
  await stack.succeeds("refresh", stack.program, { runProgram: true });
  await stack.apply();
  expect(sim.banner.banner).toBe("Two");
});

pulumiOnly(BECAUSE.ofRename)("a delete that a failure has held back goes ahead once that is mended", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ old: admin("joe"), leaver: admin("ann") });
  const output = await stack.fails("up", { renamed: admin("joe") }, { continueOnError: true });
  for (const advice of ["Follow the advice in the error for that", "Mend that resource"])
    expect(output).toContain(advice);
  await stack.apply({ renamed: admin("joe", {}, { aliases: [{ name: "old" }] }) });
  expect([usernames(sim), sim.admin("joe").clusterAdminID > 3]).toEqual([["admin", "joe"], false]);
});

test("an adopted account is replaced once it has a password", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "joe" });
  const joe = (args, opts) => ({ joe: admin("joe", args, { deleteBeforeReplace: true, ...opts }) });
  await stack.given(joe({ password: undefined }, { import: "2" }));
  expect(await stack.fails("up", stack.program, { replace: ["joe"] })).toContain(`${FIELD.password} is needed`);
  await stack.apply(joe(), { replace: ["joe"] });
  expect(sim.admin("joe").clusterAdminID).toBe(3);
});

pulumiOnly(BECAUSE.ofTarget).each([
  ["a new name", { joe: admin("joe", { cluster: "alias" }) }, "refresh"],
  ["an adoption", { adopted: admin("joe", { cluster: "alias" }, { import: "joe" }) }, "up"],
])("%s at a second address of a cluster works once the account can read the UUID", async (_, program, command) => {
  const { sim, stack, svc } = await asSvc(["clusterAdmins"]);
  const { endpoint, fingerprint } = sim;
  await stack.configure({
    clusters: { east: { endpoint, fingerprint }, alias: { endpoint: byName(sim), fingerprint } },
  });
  await stack.given({ joe: admin("joe", { cluster: "east" }) });
  expect(await stack.fails("up", program)).toContain("Give the provider's account the reporting access");
  svc.access.push("reporting");
  await stack.succeeds(command, program, { refresh: command === "up" });
  await stack.apply();
  expect(sim.writes).toHaveLength(1);
});
