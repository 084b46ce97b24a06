import { BACKUP } from "../support/drift";
import { admin, allowlist, BOTH_WAYS, ldapOnCluster, MARK, monitor, usernames } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { WARNING } from "../support/spellings";
import { byEngine, HOST, storyStack } from "../support/stack";

test.each(BOTH_WAYS)(
  "a back door fails the drift check and up by name, and goes only when asked, with %s",
  async (_, quirks) => {
    const { sim, stack } = await storyStack({ quirks }, { username: "svc", password: `${MARK}-svc` });
    sim.addAdmin({ username: "svc", password: `${MARK}-svc`, access: ["clusterAdmins"] });
    sim.addAdmin({ username: "snmp", hidden: true });
    sim.addAdmin({ username: "cn=ops,dc=example", authMethod: "Ldap" });
    const listed = ["Joe", "CN=Ops,DC=Example", "not-there"];
    await stack.given({ joe: admin("Joe"), only: allowlist(listed) });

    sim.addAdmin({ username: "backdoor", access: ["administrator"] });
    expect((await stack.drift()).diffs).toEqual({ only: ["unlisted"] });
    expect(await stack.fails("up", stack.program, { refresh: true })).toContain('not listed: "backdoor". Add them');
    expect(stack.resource("only").outputs.unlisted).toEqual(["backdoor"]);
    expect(sim.admin("backdoor")).toBeDefined();

    const removing = { joe: admin("Joe"), only: allowlist(listed, { removeUnlisted: true }) };
    expect((await stack.succeeds("preview", removing)).output).toContain(
      `${byEngine("`pulumi up`", "`terraform apply`")} will remove "backdoor"`,
    );
    const { output } = await stack.apply(removing);
    expect(output).toContain('removed "backdoor"');
    await stack.destroy();
    expect(usernames(sim)).toEqual(["admin", "cn=ops,dc=example", "snmp", "svc"]);
  },
);

test("create removes nothing and warns; nor does an up remove what no refresh recorded", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "early" });
  const { output } = await stack.succeeds("up", { only: allowlist([], { removeUnlisted: true }) });
  expect(output).toMatch(new RegExp(`${WARNING} .*not listed: "early"`));
  await stack.succeeds("up", { only: allowlist(["someone"], { removeUnlisted: true }) });
  expect(sim.writes).toEqual([]);

  await stack.succeeds("refresh");
  sim.addAdmin({ username: "late" });
  await stack.succeeds("up");
  expect(usernames(sim)).toEqual(["admin", "late"]);
});

test("an account that took a recorded one's ID is not removed", async () => {
  const { sim, stack } = await storyStack({ quirks: { reuseIds: true } });
  await stack.given({ only: allowlist([], { removeUnlisted: true }) });
  sim.addAdmin({ username: "first" });
  await stack.succeeds("refresh");
  sim.removeAdmin("first");
  sim.addAdmin({ username: "second" });
  await stack.succeeds("up");
  expect(usernames(sim)).toEqual(["admin", "second"]);
});

test("listing a recorded account, or removing it by hand, settles", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ only: allowlist([]) });
  for (const username of ["wanted", "unwanted"]) sim.addAdmin({ username });
  await stack.succeeds("refresh");
  sim.removeAdmin("unwanted");
  const { output } = await stack.apply({ only: allowlist(["wanted"], { removeUnlisted: true }) });
  expect(output).toContain('will remove "unwanted" from');
  expect(sim.writes).toEqual([]);
});

test.each([false, true])(
  "an admin and its entry are dropped in one up, with removeUnlisted %s",
  async (removeUnlisted) => {
    const { sim, stack } = await storyStack();
    await stack.given({ joe: admin("joe"), only: allowlist(["joe"], { removeUnlisted }) });
    const { output } = await stack.apply({ only: allowlist([], { removeUnlisted }) }, { refresh: true });
    expect([usernames(sim), output]).toEqual([["admin"], expect.not.stringContaining("not listed")]);
  },
);

pulumiOnly(BECAUSE.ofEviction)(
  "a declared admin that lacks an entry is not removed, and does not shield a stranger",
  async () => {
    const { sim, stack } = await storyStack();
    const program = { joe: admin("joe"), only: allowlist([], { removeUnlisted: true }) };
    await stack.succeeds("up", program);
    sim.addAdmin({ username: "backdoor" });
    program.only.opts.dependsOn = ["joe"];
    expect(await stack.fails("up", program, { refresh: true })).toContain('declares "joe" as ClusterAdmin');
    expect(usernames(sim)).toEqual(["admin", "joe"]);
  },
);

pulumiOnly(BECAUSE.ofEviction)(
  "an admin that the program declares after the allowlist is not removed either",
  async () => {
    const { sim, stack } = await storyStack();
    const program = { only: allowlist([], { removeUnlisted: true }), joe: admin("joe", {}, { dependsOn: ["only"] }) };
    await stack.succeeds("up", program);
    expect((await stack.succeeds("up", program, { refresh: true })).output).toContain('"joe" was not removed');
    expect(sim.admin("joe")).toBeDefined();
  },
);

test("a name in another case cannot hide behind an entry", async () => {
  const { sim, stack } = await storyStack({ quirks: { usernameCase: "exact" } });
  await stack.given({ joe: admin("joe"), only: allowlist(["joe"]) });
  for (const username of ["JOE", "Admin"]) sim.addAdmin({ username });
  await stack.succeeds("refresh");
  expect(stack.resource("only").outputs.unlisted).toEqual(["JOE", "Admin"]);
});

test.each(BOTH_WAYS)("logged in through LDAP, only the provider's own entry is exempt, with %s", async (_, quirks) => {
  const user = { username: "svc", password: `${MARK}-svc`, dn: "uid=svc", groups: ["cn=everyone", "cn=storage"] };
  const { sim, stack } = await storyStack(
    { quirks, directory: { users: [user] } },
    { username: "svc", password: user.password },
  );
  sim.ldap = ldapOnCluster();
  sim.addAdmin({ username: "cn=storage", authMethod: "Ldap", access: ["administrator"] });
  await stack.given({ only: allowlist([], { removeUnlisted: true }) });
  sim.addAdmin({ username: "cn=everyone", authMethod: "Ldap", access: ["administrator"] });
  await stack.drift();
  await stack.repair();
  expect(usernames(sim)).toEqual(["admin", "cn=storage"]);
});

test("an account that has taken a managed admin's ID is removed all the same", async () => {
  const { sim, stack } = await storyStack({ quirks: { reuseIds: true } });
  await stack.succeeds("up", { joe: admin("joe"), only: allowlist(["joe"], { removeUnlisted: true }) });
  await stack.succeeds("up", { ...stack.program, joe: admin("joe", { password: undefined }) });
  sim.removeAdmin("joe");
  sim.addAdmin({ username: "intruder" });
  await stack.fails("up", stack.program, { refresh: true, continueOnError: true });
  // Terraform applies nothing of a plan that has an error.
  expect(usernames(sim)).toEqual(byEngine(["admin"], ["admin", "intruder"]));
  await stack.succeeds("up", { ...stack.program, joe: admin("joe") }, { refresh: true });
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("an entry covers one account whose name is in another Unicode form", async () => {
  const { sim, stack } = await storyStack();
  for (const username of ["Zoe\u0308", "Ren\u00e9", "Rene\u0301"]) sim.addAdmin({ username });
  await stack.succeeds("up", { only: allowlist(["Zo\u00eb", "Ren\u00e9"], { removeUnlisted: true }) });
  await stack.repair();
  expect(usernames(sim)).toEqual(["Ren\u00e9", "Zoe\u0308", "admin"]);
});

test.each(BOTH_WAYS)(
  "a paired cluster's login needs no entry, and its making is a change, with %s",
  async (_, quirks) => {
    const { sim, stack } = await storyStack({ quirks });
    await stack.given({ only: allowlist([], { removeUnlisted: true }), watch: monitor() });
    sim.callAs(BACKUP, "CompleteClusterPairing", { clusterPairingKey: MARK });
    const { changes, output } = await stack.drift();
    expect([changes, output]).toEqual([{ watch: "update" }, expect.stringContaining('"backup" paired the cluster')]);
    await stack.succeeds("up", stack.program, { refresh: true });
    expect(sim.admins()).toHaveLength(2);
  },
);

const PAIRING_NAME = "__SF_pair_0123456789abcdef";

test.each([
  ["a paired cluster's login", () => PAIRING_NAME],
  ["the VASA admin", (sim) => `vasa_admin_${sim.uniqueId}`],
])("an account that a user has named like %s is drift, and a person must remove it", async (_, nameOn) => {
  const { sim, stack } = await storyStack();
  const username = nameOn(sim);
  await stack.given({ only: allowlist([], { removeUnlisted: true }) });
  const account = { username, password: MARK, access: ["read"], acceptEula: true };
  sim.callAs({ ...BACKUP, user: "internal" }, "AddClusterAdmin", account);
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain("Remove it by hand");
  sim.removeAdmin(username);
  await stack.repair();
});

test.each(BOTH_WAYS)("more logins than pairs are drift that no log shows, and all stay, with %s", async (_, quirks) => {
  const { sim, stack } = await storyStack({ quirks });
  sim.callAs(BACKUP, "StartClusterPairing");
  await stack.given({ only: allowlist([], { removeUnlisted: true }) });
  sim.addAdmin({ username: PAIRING_NAME, access: ["administrator"] });
  const output = await stack.fails("up", stack.program, { refresh: true });
  expect(output).toContain(`${sim.admin(PAIRING_NAME).username}" was added with`);
  expect([output.includes("will remove"), sim.writes]).toEqual([false, []]);
  sim.removeAdmin(PAIRING_NAME);
  await stack.repair();
});

test("more logins than pairs may also be listed", async () => {
  const { sim, stack } = await storyStack();
  sim.callAs(BACKUP, "StartClusterPairing");
  await stack.given({ only: allowlist([]) });
  sim.addAdmin({ username: PAIRING_NAME });
  expect((await stack.drift()).output).toContain(PAIRING_NAME);
  await stack.apply({ only: allowlist(usernames(sim)) }, { refresh: true });
  expect(sim.writes).toEqual([]);
});

test("a paired cluster's login needs an entry if the cluster does not show its pairs", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ only: allowlist([]) });
  sim.callAs(BACKUP, "StartClusterPairing");
  sim.fail({ kind: "error", name: "xPermissionDenied", method: "ListClusterPairs", times: Infinity });
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain("Add them to usernames");
  await stack.apply({ only: allowlist(usernames(sim)) });
});

test("a distinguished name that YAML has split is refused, and names of one part are not", async () => {
  const { sim, stack } = await storyStack();
  const group = "cn=ops,dc=example,dc=com";
  sim.addAdmin({ username: group, authMethod: "Ldap" });
  const program = (...names) => ({ only: allowlist([...names, "email=a@b"], { removeUnlisted: true }) });
  // HCL splits no name.
  if (HOST !== "terraform") {
    expect(await stack.fails("preview", program("cn=ops", "dc=example", "dc=com"))).toContain("as one entry");
    expect(await stack.fails("preview", program(group, "cn=ann", "ou=storage"))).toContain('put "ou=storage" first');
  }
  await stack.apply(program("ou=storage", group, "cn=ann"));
  expect(sim.writes).toEqual([]);
});

test("an account whose name is listed in parts of any form stays, and shields no stranger", async () => {
  const { sim, stack } = await storyStack();
  const group = "cn=ops,cn=groups,l=berlin";
  sim.addAdmin({ username: group, authMethod: "Ldap" });
  sim.addAdmin({ username: "backdoor" });
  await stack.succeeds("up", { only: allowlist(["CN=Ops", "cn=groups", "l=berlin"], { removeUnlisted: true }) });
  const output = await stack.fails("up", stack.program, { refresh: true });
  expect(output).toMatch(/will remove "backdoor" from.*Write the whole name as one entry/s);
  await stack.apply({ only: allowlist([group], { removeUnlisted: true }) });
  expect(usernames(sim)).toEqual(["admin", group]);
});
