// What a quarter's review needs of the report.
import { parse } from "csv-parse/sync";
import { BACKUP } from "../support/drift";
import { BOTH_WAYS, ldapOnCluster, MARK } from "../support/fixtures";
import { fleet, saved } from "../support/fleet";
import { logFile } from "../support/syslog";

const ANN = { user: "ann", ip: "192.0.2.8" };

const modify = (sim, author, name, changes) =>
  sim.callAs(author, "ModifyClusterAdmin", { clusterAdminID: sim.admin(name).clusterAdminID, ...changes });

const add = (sim, author, username, access = ["read"]) =>
  sim.callAs(author, "AddClusterAdmin", { username, password: MARK, access, acceptEula: true });
const remove = (sim, author, name) =>
  sim.callAs(author, "RemoveClusterAdmin", { clusterAdminID: sim.admin(name).clusterAdminID });

const rowsOf = ({ stdout }) => parse(stdout, { bom: true, columns: true });
const flat = ({ stdout }) => stdout.replace(/\s+/g, " ");

test("an end date is shown in every format, and an account past it is a finding", async () => {
  const { east, json, run } = await fleet({ east: {} });
  const endDates = { past: "2020-01-31", future: "2999-01-01T10:00:00+02:00", word: "never", number: 20200131 };
  for (const [username, expiresAt] of Object.entries(endDates)) east.addAdmin({ username, attributes: { expiresAt } });

  const { clusters, findings } = await json();
  expect(clusters[0].admins.map(({ expiresAt }) => expiresAt)).toEqual([
    ...[undefined, "2020-01-31T00:00:00.000Z", "2999-01-01T08:00:00.000Z"],
    ...[undefined, undefined],
  ]);
  const text = expect.stringMatching(/^"past" has passed its end date, 2020-01-31 00:00:00 UTC, and still exists\./);
  expect(findings.filter(({ kind }) => kind === "expired")).toEqual([
    { kind: "expired", cluster: "east", username: "past", text },
  ]);
  expect(flat(await run(["report"]))).toContain("future read Its end date is 2999-01-01 08:00:00 UTC.");
  expect(flat(await run(["report", "--format=html"]))).toMatch(/>Expires<.*<td>2999-01-01 08:00:00 UTC</);
  expect(rowsOf(await run(["report", "--format=csv"]))[1]).toMatchObject({
    Expires: "2020-01-31 00:00:00 UTC",
    Findings: text,
  });
});

test("the sheet ends with empty columns for the sign-off, so that no other column has moved", async () => {
  const { run } = await fleet({ east: {} });
  const [row] = rowsOf(await run(["report", "--format=csv", "--attribute=owner"]));
  expect(Object.entries(row).slice(27)).toEqual([
    ["SHA-256 of that report", ""],
    ["Attribute owner", "not set"],
    ...["Expires", "Decision", "Reviewer", "Reviewed on"].map((column) => [column, ""]),
  ]);
});

test("a change of an attribute is a difference if both reports show it, and no other attribute is named", async () => {
  const { east, json } = await fleet({ east: {} });
  for (const username of ["joe", "bo", "cy"])
    east.addAdmin({ username, attributes: { owner: "storage", team: "a", pin: 1 } });
  const earlier = saved(await json(["--attribute=owner", "--attribute=pin"]));
  modify(east, BACKUP, "joe", { attributes: { owner: "security", team: "b", pin: 2 } });
  modify(east, BACKUP, "bo", { attributes: {} });
  modify(east, ANN, "bo", { access: ["read", "nodes"] });
  modify(east, BACKUP, "cy", { attributes: { owner: "storage" } });
  const { comparison } = await json(["--compare", earlier, "--attribute=owner", "--attribute=team"]);
  expect(comparison.differences.map(({ kind, text, actor }) => [kind, text, actor])).toEqual([
    ["changed", 'The admin "joe" had its attribute "owner" changed from "storage" to "security".', "backup"],
    ["changed", 'The admin "bo" gained nodes and had its attribute "owner" changed from "storage" to none.', undefined],
  ]);
});

test("a new end date is a difference, unless the earlier report is of a release that showed none", async () => {
  const { east, json } = await fleet({ east: {} });
  for (const username of ["joe", "same"]) east.addAdmin({ username, attributes: { expiresAt: "2998-01-01" } });
  const report = await json();
  modify(east, BACKUP, "joe", { attributes: { expiresAt: "2999-01-01" } });
  modify(east, BACKUP, "same", { attributes: { expiresAt: "2998-01-01T01:00:00+01:00" } });
  const differences = async () => (await json(["--compare", saved(report)])).comparison.differences;
  expect(await differences()).toMatchObject([
    { text: 'The admin "joe" had its end date changed from 2998-01-01 00:00:00 UTC to 2999-01-01 00:00:00 UTC.' },
  ]);
  report.providerVersion = "0.4.0";
  for (const account of report.clusters[0].admins) delete account.expiresAt;
  expect(await differences()).toEqual([]);
});

/** A cluster on which the last quarter has changed the banner, and the report that ended that quarter. */
async function quarter(options = {}) {
  const lines = [];
  const all = await fleet({ east: { onSyslog: (line) => lines.push(line), ...options } });
  all.east.addAdmin({ username: "joe" });
  all.east.callAs(ANN, "SetLoginBanner", {});
  const compare = ["--compare", saved(await all.json())];
  async function check(...flags) {
    const { code, stdout, stderr } = await all.run([
      "report",
      "--format=json",
      ...compare,
      "--expect-no-changes",
      ...flags,
    ]);
    return { code, stderr, methods: JSON.parse(stdout).clusters[0].changes?.map(({ method }) => method) };
  }
  return { ...all, lines, compare, check };
}

test.each([0, 4, -4, 120, -120])(
  "a comparison lists and counts the logged changes since the earlier report, on a clock that is %d minutes ahead",
  async (minutes) => {
    const { east, check } = await quarter();
    east.clockOffsetMs = minutes * 60_000;
    expect(await check()).toEqual({ code: 0, stderr: "", methods: [] });
    modify(east, BACKUP, "joe", { password: MARK });
    expect(await check()).toEqual({
      code: 7,
      stderr: "error: No changes were expected, and the report has 1 logged change.\n",
      methods: ["ModifyClusterAdmin"],
    });
  },
);

test("--since and --user decide which logged changes a comparison lists and counts", async () => {
  const { east, check } = await quarter();
  modify(east, BACKUP, "joe", { password: MARK });
  expect(await check("--since=2020-01-01")).toMatchObject({
    code: 7,
    methods: ["SetLoginBanner", "ModifyClusterAdmin"],
  });
  expect([(await check("--user=joe")).code, (await check("--user=bo")).code]).toEqual([7, 0]);
});

test("logs that lack events since the earlier report fail the check, until --syslog or --since covers the gap", async () => {
  const { east, lines, check, run, compare } = await quarter();
  for (let n = 0; n < 3; n++) east.callAs(ANN, "DeleteAuthSessionsByClusterAdmin", { clusterAdminID: 2 });
  east.events.splice(0, 2);
  expect(await check()).toMatchObject({ code: 7, stderr: expect.stringContaining("lack events"), methods: [] });
  expect(flat(await run(["report", ...compare]))).toMatch(
    /^Access report .{1,50} UTC Changes may be missing - The logs of "east" lack/,
  );
  expect(rowsOf(await run(["report", "--format=csv", ...compare]))[0]).toMatchObject({
    Cluster: "east",
    Status: "NOT READ",
  });
  expect(await check("--syslog", logFile([...lines]))).toMatchObject({ code: 0, methods: [] });
  expect(await check("--since", east.events[0].timeOfReport)).toMatchObject({ code: 0, methods: [] });
});

test("a log that was emptied, or that cannot be read, fails the check, and a change under an old ID is listed", async () => {
  const { east, json, run } = await fleet({ east: {} });
  for (let n = 0; n < 2; n++) east.callAs(ANN, "SetLoginBanner", {});
  const flags = ["--compare", saved(await json()), "--expect-no-changes"];
  east.events.length = 0;
  expect((await run(["report", ...flags])).code).toBe(7);
  east.callAs(ANN, "SetLoginBanner", {});
  east.events[0].eventID = 1;
  expect((await json(flags)).clusters[0]).toMatchObject({ mayMissChanges: true, changes: [{ eventId: 1 }] });

  east.fail({ kind: "error", name: "xPermissionDenied", method: "ListEvents", times: Infinity });
  expect((await run(["report", "--compare", saved(await json()), "--expect-no-changes"])).code).toBe(7);
});

const today = () => new Date().toISOString().slice(0, 10);

test.each(BOTH_WAYS)(
  "an account that came and went is a difference and a row of the sheet, with %s",
  async (_, quirks) => {
    const { east, json, run, compare } = await quarter({ quirks });
    add(east, BACKUP, "temp");
    modify(east, BACKUP, "temp", { access: ["administrator"] });
    remove(east, ANN, "temp");
    add(east, ANN, "stays");

    const report = await json(compare);
    expect(report.comparison.differences).toMatchObject([
      { kind: "added", username: "stays" },
      {
        kind: "transient",
        account: { username: "temp", access: ["administrator", "read"], clusterAdminId: 3 },
        text: `The admin "temp" came and went (removed on ${today()}). It was added with read, and later gained administrator.`,
        actor: "backup",
      },
    ]);
    expect(rowsOf(await run(["report", "--format=csv", ...compare])).at(-1)).toMatchObject({
      ...{ Cluster: "east", Status: "transient", Username: "temp", Access: "administrator, read" },
      ...{ Marks: "can make an administrator", "Changed by": "backup" },
    });
    expect((await json(["--compare", saved(report)])).comparison.differences).toEqual([]);
  },
);

test.each([
  [
    "two at a time, whose removals have no name",
    (sim) => [add(sim, ANN, "a"), add(sim, ANN, "b"), remove(sim, ANN, "a"), remove(sim, ANN, "b")],
    ["transient a ann", "transient b ann"],
  ],
  [
    "one whose name is taken again",
    (sim) => [add(sim, BACKUP, "a", ["administrator"]), remove(sim, BACKUP, "a"), add(sim, ANN, "a")],
    ["added a ann", "transient a backup"],
  ],
  [
    "one under the name of an account that was removed",
    (sim) => [remove(sim, ANN, "joe"), add(sim, BACKUP, "joe"), remove(sim, ANN, "joe")],
    ["removed joe undefined", "transient joe backup"],
  ],
  [
    "one to which another user gave more access",
    (sim) => [add(sim, ANN, "a"), modify(sim, BACKUP, "a", { access: ["nodes"] }), remove(sim, ANN, "a")],
    ["transient a undefined"],
  ],
  [
    "an LDAP group",
    (sim) => {
      sim.callAs(ANN, "AddLdapClusterAdmin", { username: "CN=Ops,DC=example", access: ["read"], acceptEula: true });
      remove(sim, ANN, "CN=Ops,DC=example");
    },
    ["transient CN=Ops,DC=example ann"],
  ],
  [
    "one whose addition has left the log",
    (sim) => [add(sim, ANN, "a"), remove(sim, ANN, "a"), sim.events.splice(0, sim.events.length - 1)],
    ["transient undefined undefined"],
  ],
  ["an account that was only removed", (sim) => remove(sim, ANN, "joe"), ["removed joe ann"]],
])("accounts that came and went are told apart: %s", async (_, change, expected) => {
  const { east, json } = await fleet({ east: {} });
  east.addAdmin({ username: "joe" });
  east.ldap = ldapOnCluster();
  const earlier = saved(await json());
  change(east);
  const report = await json(["--compare", earlier]);
  expect(report.comparison.differences.map(({ kind, username, actor }) => `${kind} ${username} ${actor}`)).toEqual(
    expected,
  );
  expect((await json(["--compare", saved(report)])).comparison.differences).toEqual([]);
});

test("an account that came and went is not said to have had little access, if a grant by ID may have been to it", async () => {
  const { east, json, compare } = await quarter();
  for (const name of ["a", "b"]) add(east, ANN, name);
  modify(east, ANN, "a", { access: ["administrator"] });
  for (const name of ["a", "b"]) remove(east, ANN, name);
  expect((await json(compare)).comparison.differences[0].text).toContain("with read, and may have gained more");
});

test("--user names first the groups through which the user may still get in, with their access", async () => {
  const { sims, east, west, run, json } = await fleet({ east: {}, west: {}, north: {} });
  const storage = "cn=storage,ou=groups,dc=example";
  east.addAdmin({ username: "cn=Night Shift,dc=example", authMethod: "Ldap" });
  for (const sim of [east, west]) {
    sim.ldap = ldapOnCluster();
    sim.addAdmin({ username: storage, authMethod: "Ldap", access: ["administrator"] });
    sim.addAdmin({ username: "uid=ann,ou=people,dc=example", authMethod: "Ldap" });
  }
  west.addAdmin({ username: "role=ops", authMethod: "Idp", access: ["volumes"] });

  const text = flat(await run(["report", "--user=joe"]));
  expect(text.slice(text.indexOf("UTC") + 4, text.indexOf(" - A cluster does not know")).split(" - ")).toEqual([
    "Groups through which this user may still get in",
    `The LDAP group "${storage}" has administrator on "east", "west".`,
    'The IdP group "role=ops" has volumes on "west", where single sign-on is off.',
    'The LDAP admin "cn=Night Shift,dc=example" may be a group, and has read on "east".',
  ]);
  expect(text.match(/There is no account/g)).toHaveLength(1);
  expect(flat(await run(["report", "--user=joe", "--format=html"]))).toMatch(
    /<\/h1> <section[^>]*><h2>Groups through.*cn=storage/,
  );
  expect(rowsOf(await run(["report", "--user=joe", "--format=csv"]))[1]).toMatchObject({
    Cluster: "east",
    Status: "may be a member",
    Username: storage,
    Access: "administrator",
  });
  expect((await json(["--user=joe"])).clusters.map(({ groups }) => groups.length)).toEqual([2, 2, 0]);
  expect(flat(await run(["report", "--user=joe"], { north: sims.north }))).not.toContain("Groups through");
});
