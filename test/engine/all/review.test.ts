import { BACKUP } from "../../support/drift";
import { admin, allowlist, banner, ldap, MARK, monitor, usernames } from "../../support/fixtures";
import { byEngine, realStack } from "../../support/stack";

const BY = 'By "backup" from 192.0.2.7 at TIME.';
const ADVICE = `HERE: To account for what the monitor has found, set ${byEngine("reviewedUntil", "reviewed_until")} to "TIME".`;
const idOf = (sim, name) => ({ clusterAdminID: sim.admin(name).clusterAdminID });
const listing = (names, args) => allowlist(names, args, { dependsOn: names });

test("a plan's changes come worst first, its deletes among them, and --fail-on goes by the worst", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", {
    ann: admin("ann"),
    bob: admin("bob"),
    notice: banner("x"),
    only: listing(["ann", "bob"]),
    watch: monitor({ trustedUsers: ["admin"] }),
  });
  const { watch, ...rest } = stack.program;
  delete rest.bob;
  const mild = { ...rest, watch, joe: admin("joe"), notice: banner("y"), only: listing(["ann", "joe"]) };
  const lesser = [
    'medium  plan   HERE: "joe" is added with "read".',
    'medium  plan   HERE: "bob" is removed.',
    "low     plan   HERE: The login banner is changed.",
  ];
  expect(await stack.review(mild, { flags: ["--fail-on", "high"] })).toMatchObject({
    code: 0,
    lines: ["3 changes to access: 2 medium, 1 low.", ...lesser],
  });

  const severe = { ...mild, ann: admin("ann", { access: ["read", "clusterAdmins"] }) };
  delete severe.watch;
  expect(await stack.review(severe, { flags: ["--fail-on", "high"] })).toMatchObject({
    code: 7,
    lines: [
      "5 changes to access: 2 high, 2 medium, 1 low.",
      'high    plan   HERE: "ann" gains "clusterAdmins", and so can make an administrator.',
      "high    plan   HERE: The access monitor is removed, and so a change that leaves no difference goes unseen.",
      ...lesser,
    ],
  });
  expect(usernames(sim)).toEqual(["admin", "ann", "bob"]);
});

test("eight tamperings are eight lines, with the back door first, and each says who can undo it", async () => {
  const { sim, stack } = await realStack();
  const admins = { ann: admin("ann"), bob: admin("bob"), joe: admin("joe"), kim: admin("kim") };
  await stack.succeeds("up", {
    ...admins,
    ldap: ldap(),
    notice: banner("x"),
    only: listing(Object.keys(admins)),
    watch: monitor({ trustedUsers: ["admin"] }),
  });
  expect(await stack.review(stack.program, { check: true })).toMatchObject({
    code: 0,
    lines: ["No change to access."],
  });

  sim.callAs(BACKUP, "SetLoginBanner", { enabled: false });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { ...idOf(sim, "ann"), access: ["read", "administrator"] });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { ...idOf(sim, "bob"), password: `${MARK}-theirs` });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { ...idOf(sim, "joe"), attributes: { note: "theirs" } });
  sim.callAs(BACKUP, "RemoveClusterAdmin", idOf(sim, "kim"));
  sim.callAs(BACKUP, "EnableLdapAuthentication", { ...sim.ldap, userSearchBaseDN: "dc=evil" });
  sim.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  sim.callAs(BACKUP, "AddClusterAdmin", {
    username: "door",
    password: MARK,
    access: ["administrator"],
    acceptEula: true,
  });

  const [REPAIR, base] = ["A repair undoes it.", byEngine("userSearchBaseDn", "user_search_base_dn")];
  expect(await stack.review(stack.program, { check: true })).toMatchObject({
    code: byEngine(7, 2),
    lines: [
      "8 changes to access: 5 high, 1 medium, 2 low.",
      `high    drift  HERE: "door" was added with "administrator", and is not on the allowlist. ${BY} A person must undo it.`,
      `high    drift  HERE: "ann" gained "administrator", and so has full control of the cluster. ${BY} ${REPAIR}`,
      `high    drift  HERE: "bob" got a new password. ${BY} ${REPAIR}`,
      `high    drift  HERE: LDAP was changed in ${base}. ${BY} ${REPAIR}`,
      `high    log    HERE: Cluster SSH was enabled. ${BY} A person must check it.`,
      `medium  drift  HERE: "kim" was removed. ${BY} ${REPAIR}`,
      `low     drift  HERE: "joe" got other attributes. ${BY} ${REPAIR}`,
      `low     drift  HERE: The login banner was disabled. ${BY} ${REPAIR}`,
      ADVICE,
    ],
  });
});

test("an account that the allowlist will remove is listed, by the check and by the plan that follows a refresh", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { only: allowlist([], { removeUnlisted: true }) });
  sim.callAs(BACKUP, "AddClusterAdmin", { username: "door", password: MARK, access: ["read"], acceptEula: true });
  const { code, text } = await stack.review(stack.program, { check: true, flags: ["--format", "json"] });
  expect(JSON.parse(text)).toEqual({
    version: 1,
    complete: true,
    exitCode: code,
    problems: [],
    changes: [
      {
        origin: "drift",
        severity: "medium",
        cluster: "HERE",
        text: '"door" was added with "read", and the allowlist will remove it.',
        account: "door",
        actor: "backup",
        ip: "192.0.2.7",
        time: "TIME",
        eventId: sim.events.at(-1).eventID,
        undoneBy: "repair",
      },
    ],
  });
  await stack.succeeds("refresh");
  expect((await stack.review()).lines).toContain(
    'medium  plan   HERE: "door" is removed, because it is not on the allowlist.',
  );
});

test("a plan that fails says so and why, and never that nothing changes", async () => {
  const { stack } = await realStack();
  const { code, lines } = await stack.review({ joe: admin("joe", { access: ["raed"] }) });
  expect(code).not.toBe(0);
  expect(lines).toEqual([
    "INCOMPLETE: the changes to access are not known.",
    `  The command failed with the exit code ${code}.`,
    expect.stringContaining('access has the unknown type "raed"'),
  ]);
});

test("an engine's own refusal is in the review", async () => {
  const { stack } = await realStack();
  const protect = { protect: true };
  await stack.succeeds("up", { joe: admin("joe", {}, protect) });
  const { lines } = await stack.review({ joe: admin("joe", { username: "joseph" }, protect) });
  expect(lines.slice(1, 3)).toEqual([
    expect.stringMatching(/exit code \d+\.$/),
    expect.stringMatching(byEngine(/joe.*protect/, /element_cluster_admin\.joe has (lifecycle\.)?prevent_destroy/)),
  ]);
});

test("an account that was made by hand is listed with its access when the program imports it", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { only: allowlist([]) });
  sim.addAdmin({ username: "door", access: ["administrator"] });
  const door = admin("door", { access: ["administrator"], password: undefined }, { import: "door" });
  expect((await stack.review({ door, only: allowlist(["door"], {}, { dependsOn: ["door"] }) })).lines).toEqual([
    "1 change to access: 1 high.",
    expect.stringMatching(/^high {4}plan {3}HERE: "door" is adopted with "administrator"/),
  ]);
});

test("a pipe does not hide that the engine has failed", async () => {
  const { stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe", {}, { protect: true }) });
  const program = { joe: admin("joe", { username: "joseph" }, { protect: true }) };
  const script = `${byEngine("pulumi preview", "tofu plan")} 2>&1 | tee log`;
  const { code, lines } = await stack.review(program, { script });
  expect([code, lines[1]]).toEqual([1, "  The engine failed, although the command has exited with 0."]);
  expect(lines[2]).toMatch(/protect|prevent_destroy/);
});
