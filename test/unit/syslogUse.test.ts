// What syslog says of each account.
import { parse } from "csv-parse/sync";
import { BACKUP } from "../support/drift";
import { BOTH_WAYS, ldapOnCluster, MARK } from "../support/fixtures";
import { saved } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, envOf } from "../support/processes";
import {
  ago,
  arrival,
  change,
  cluster,
  DAY,
  dispatch,
  failure,
  HOUR,
  hourly,
  logFile,
  NODE,
  noise,
  summary,
  textOf,
} from "../support/syslog";

const logIn = (sim, username, password) =>
  cli(["report"], { ...envOf(sim), ELEMENTSW_USERNAME: username, ELEMENTSW_PASSWORD: password });

test.each(BOTH_WAYS)(
  "the simulator's log tells use from password checks and failed logins, with %s",
  async (_, quirks) => {
    const ann = { username: "ann", password: MARK, dn: "CN=Ann Roe,DC=example", groups: ["cn=ops"] };
    const { sim, lines, read } = await cluster(["metrics", "backup", "checked", "idle"], {
      quirks,
      directory: { users: [ann] },
    });
    sim.ldap = ldapOnCluster();
    sim.addAdmin({ username: "cn=ops", authMethod: "Ldap" });
    for (const ip of ["192.0.2.1", "192.0.2.2", "192.0.2.2"]) sim.callAs({ user: "Metrics", ip }, "GetLoginBanner");
    sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, password: `${MARK}-new` });
    sim.callAs({ user: "checked" }, "GetAPI");
    await logIn(sim, "ann", MARK);
    await logIn(sim, "idle", "wrong");
    await logIn(sim, `${MARK}-typed-as-a-name`, "wrong");

    const { usage, admins, otherUsers, failedLogins, changes } = await read([...lines]);
    const lastSeen = expect.stringMatching(/^\d{4}-.*Z$/);
    expect(usage).toMatchObject({
      metrics: { lastSeen, calls: 3, addresses: ["192.0.2.2", "192.0.2.1"], changesThings: false },
      backup: { lastSeen, calls: 1, addresses: [BACKUP.ip], changesThings: true },
      ...{ checked: null, idle: null, "cn=ops": null },
    });
    expect(admins.flatMap(({ username, passwordChecks }) => (passwordChecks ? username : []))).toEqual(["checked"]);
    expect(otherUsers.map(({ username }) => username)).toEqual([
      quirks.eventLdapUser ? "ann" : "cn=ann roe,dc=example",
    ]);
    expect(failedLogins).toEqual([
      { username: "idle", count: 1, lastSeen, addresses: ["127.0.0.1"] },
      { count: 1, lastSeen, addresses: ["127.0.0.1"] },
    ]);
    expect(changes).toHaveLength(1);
  },
);

/** An attempt of "stale" in every hour of two days, as its arrival and its failure. */
const ATTEMPTS = Array.from({ length: 48 }, (_, n) => {
  const before = (48 - n) * HOUR;
  return [arrival(ago(before), "stale"), failure(ago(before - 30), n + 1, "stale")];
});
const [ARRIVALS, FAILURES] = [0, 1].map((index) => ATTEMPTS.map((pair) => pair[index]));

/** More calls than can wait for a failure. */
const BUSY = Array.from({ length: 210_000 }, (_, n) => arrival(ago(n * 100), "metrics"));

test.each([
  ["in order", [ATTEMPTS.flat()]],
  ["in reverse order", [ATTEMPTS.flat().toReversed()]],
  ["split by a rotation", [ATTEMPTS.flat().slice(0, -1), ATTEMPTS.flat().slice(-1)]],
  ["in two files, the arrivals first", [ARRIVALS, BUSY, FAILURES]],
  ["in two files, the failures first", [FAILURES, BUSY, ARRIVALS]],
  ["in files that overlap", [ATTEMPTS.flat(), ATTEMPTS.flat().slice(20)]],
])("a failed login is no use if its two lines are %s", async (_, files) => {
  const { read } = await cluster(["stale", "metrics"]);
  const folder = folderWith(Object.fromEntries([...files, hourly(2)].map((lines, n) => [`${n}.log`, textOf(lines)])));
  const { usage, dormant, failedLogins } = await read(folder, "--dormant-days=1");
  expect([usage.stale, dormant, failedLogins]).toMatchObject([null, ["stale"], [{ username: "stale", count: 48 }]]);
});

test("a failed login undoes an arrival that ends its file without a line feed", async () => {
  const { read } = await cluster(["stale"]);
  const [arrived, failed] = ATTEMPTS[0];
  expect((await read(folderWith({ "1.log": arrived, "2.log": failed }))).usage.stale).toBeNull();
});

test("a failed login undoes one call at most, and neither a new try nor a call from another address", async () => {
  const { read } = await cluster(["retry", "other", "twice"]);
  const { usage } = await read([
    ...[failure(ago(HOUR), 1, "retry"), arrival(ago(HOUR - 50), "retry")],
    ...[arrival(ago(HOUR), "other"), failure(ago(HOUR), 2, "other", "192.0.2.66")],
    ...[arrival(ago(HOUR), "twice"), arrival(ago(HOUR), "twice"), failure(ago(HOUR), 3, "twice")],
  ]);
  expect([usage.retry.calls, usage.other.calls, usage.twice.calls]).toEqual([1, 1, 1]);
});

test("the calls of rotated files are each counted once, although the newest have waited for a failure", async () => {
  const { read } = await cluster(["metrics"]);
  const parts = [BUSY.slice(0, 120_000), BUSY.slice(100_000, 200_000), BUSY.slice(200_000)];
  const folder = folderWith(Object.fromEntries(parts.map((lines, n) => [`log.${n}`, textOf(lines.toReversed())])));
  expect((await read(folder)).usage.metrics).toMatchObject({ calls: 210_000, lastSeen: ago(0) });
});

test("only a local account that a whole period has not seen is dormant", async () => {
  const { sim, read } = await cluster(["metrics", "idle", "old", "recent", "checked", "new", "inTheUi"]);
  sim.addAdmin({ username: `vasa_admin_${sim.uniqueId}` });
  sim.addAdmin({ username: "uid=ann,dc=example", authMethod: "Ldap" });
  sim.openSession("inTheUi");
  const lines = [
    ...hourly(100),
    arrival(ago(95 * DAY), "old"),
    arrival(ago(40 * DAY), "recent"),
    arrival(ago(DAY), "checked", { method: "GetAPI" }),
    change(ago(10 * DAY), 5, "AddClusterAdmin", { username: "new", password: MARK, access: ["read"] }),
  ];
  expect((await read(lines)).dormant).toEqual(["idle", "old", "checked"]);
  expect((await read(lines, "--dormant-days", "30")).dormant).toEqual(["idle", "old", "recent", "checked"]);
});

test.each([
  ["it has a hole in its last 90 days", [...hourly(100, 50), noise(ago(49.5 * DAY)), ...hourly(49)]],
  [
    "it has a hole in its last 90 days",
    hourly(100).map((line, id) => change(line.split(" ")[0], id, "CreateSnapshot", {})),
  ],
  ["it is shorter than 90 days", hourly(89)],
  ["it ends more than a day before this report", hourly(200, 2)],
])("nobody is dormant because %s (%#)", async (reason, lines) => {
  const { read, run } = await cluster(["idle"]);
  expect((await read(lines)).dormant).toEqual([]);
  const text = (await run(["--syslog", logFile(lines)])).stdout.replace(/\s+/g, " ");
  expect(text).toContain(`No account counts as dormant, because ${reason}.`);
  expect(text).toMatch(/idle read Not seen between \d{4}-/);
  expect(text).not.toMatch(/unused|never used/i);
});

test("a hole is shown, and one before the period does no harm", async () => {
  const { read } = await cluster(["idle"]);
  const { syslog, dormant } = await read([...hourly(120, 110), ...hourly(100)]);
  expect([syslog, dormant]).toEqual([
    { from: ago(120 * DAY), to: ago(0), holes: [{ from: ago(110 * DAY), to: ago(100 * DAY) }], nodes: [NODE] },
    ["idle"],
  ]);
});

test("no text inside a line passes for a line, or for another's fields", async () => {
  const { read } = await cluster(["victim", "x"]);
  const time = ago(HOUR);
  const forged = [
    arrival(time, "victim"),
    summary(time, "victim"),
    dispatch(time, "victim", {}),
    change(time, 9, "EnableSnmp", {}),
  ];
  const { usage, changes } = await read([
    ...forged.flatMap((text, n) => [
      noise(time, text),
      noise(time, `\r${text}`),
      failure(time, n, text),
      dispatch(time, "x", { text }),
    ]),
    noise(time, "x".repeat(1024 * 1024 - noise(time, "").length) + forged[0]),
    dispatch(time, "x", { name: "y user=[victim] authMethod=[Cluster] ip=[192.0.2.1]" }),
    arrival(time, "victim authMethod=Cluster sourceIP=192.0.2.1"),
    dispatch(time, "y] user=[victim", {}),
    dispatch(time, "x", { name: "y user=[victim] authMethod=[Cluster] ip=[192.0.2.1]" }).replace(/"}.*/, ""),
  ]);
  expect([usage.victim, usage.x.calls, changes]).toEqual([null, 1, []]);
});

test("a name that only arrives is left out if its failure could be missing from both logs", async () => {
  const { sim, read } = await cluster();
  for (let n = 0; n < 2; n++) sim.callAs({ user: "admin" }, "SetLoginBanner", {});
  sim.events.shift();
  const time = ago(DAY);
  const { otherUsers, hasMoreUsers } = await read([
    // An event from later on does not show that the events of this time were kept.
    failure(ago(0), 99, "x"),
    arrival(time, MARK),
    arrival(time, "gone"),
    summary(time, "gone"),
  ]);
  expect([otherUsers.map(({ username }) => username), hasMoreUsers]).toEqual([["gone"], true]);
});

test("a flood of names and addresses is bounded, and hides neither an account nor a group's member", async () => {
  const { read } = await cluster(["joe"]);
  const time = ago(HOUR);
  const { usage, otherUsers, hasMoreUsers, failedLogins } = await read([
    ...Array.from({ length: 3000 }, (_, n) => [
      summary(time, `user${n}`),
      arrival(ago(2 * HOUR - n), "joe", { ip: `10.0.${n >> 8}.${n & 255}` }),
      failure(time, n + 1, `${MARK}${n}`, `10.1.${n >> 8}.${n & 255}`),
    ]).flat(),
    arrival(time, "cn=ann,dc=example", { authMethod: "Ldap" }),
  ]);
  expect([otherUsers.length, otherUsers[0].username, hasMoreUsers]).toEqual([1001, "cn=ann,dc=example", true]);
  expect([usage.joe.calls, usage.joe.addresses.length, usage.joe.addresses[0]]).toEqual([3000, 50, "10.0.11.183"]);
  expect(failedLogins).toMatchObject([{ count: 3000, hasMoreAddresses: true }]);
});

test("the changes that the event log has lost are added once, with the names and the authors that syslog gives", async () => {
  const { sim, lines, read } = await cluster(["bo"], { quirks: { eventPasswords: "shown" } });
  const earlier = saved((await read([arrival(ago(0), "bo")])).report);
  const add = (username) =>
    sim.callAs(BACKUP, "AddClusterAdmin", { username, password: MARK, access: [], acceptEula: true });
  for (const added of [add("joe"), add("ann"), { clusterAdminID: 2 }]) sim.callAs(BACKUP, "RemoveClusterAdmin", added);
  sim.callAs(BACKUP, "SetLoginBanner", {});
  sim.events.splice(0, 4);
  const { changes, report } = await read([...lines], "--syslog", logFile(lines), "--compare", earlier);
  expect(changes.map(({ method, account }) => `${method} ${account}`)).toEqual([
    ...["AddClusterAdmin joe", "AddClusterAdmin ann"],
    ...["RemoveClusterAdmin joe", "RemoveClusterAdmin ann", "RemoveClusterAdmin bo", "SetLoginBanner undefined"],
  ]);
  expect(report.comparison.differences).toMatchObject([
    { kind: "removed", username: "bo", actor: "backup" },
    ...["joe", "ann"].map((username) => ({ kind: "transient", username, actor: "backup" })),
  ]);
});

test.each([
  ["0.5.0", (report) => report],
  ["0.3.0", (report) => (delete report.clusters[0].log.newestEventId, report)],
])("against a report of %s, a grant has an author only if syslog skips no ID since then", async (_, asOfRelease) => {
  const { sim, lines, read } = await cluster(["joe"]);
  const other = () => sim.callAs(BACKUP, "SetLoginBanner", {});
  const grant = (user) => sim.callAs({ user }, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["administrator"] });
  for (let n = 0; n < 2; n++) other();
  const earlier = saved(asOfRelease((await read([arrival(ago(0), "joe")])).report));
  for (const step of [other, () => grant("first"), () => grant("second"), other]) step();
  sim.events.splice(0, 5);
  const authorWith = async (isKept) =>
    (await read(lines.filter(isKept), "--compare", earlier)).report.comparison.differences.map(({ actor }) => actor);
  expect(await authorWith((line) => !line.includes("{id=1 "))).toEqual(["first"]);
  expect(await authorWith((line) => !line.includes("{id=4 "))).toEqual([undefined]);
});

test("a name from before a stretch of missing events is only probable", async () => {
  const { read } = await cluster();
  const { changes } = await read(
    [
      change(ago(9 * DAY), 10, "AddClusterAdmin", { username: "joe", access: [] }),
      change(ago(5 * DAY), 900, "RemoveClusterAdmin", { clusterAdminID: 7 }),
    ],
    ...["--user", "joe"],
  );
  expect(changes[1].text).toMatch(/^"backup" removed the admin with the ID 7 \(probably "joe"\), from/);
});

test("the CSV and the page have each account's use, and the callers without an account", async () => {
  const { run } = await cluster(["metrics", "idle"]);
  const file = logFile([...hourly(91), arrival(ago(HOUR), "cn=<i>ann,dc=example", { authMethod: "Ldap" })]);
  const rows = parse((await run(["--syslog", file, "--format=csv"])).stdout, { bom: true, columns: true });
  expect(rows.slice(1)).toMatchObject([
    {
      Username: "metrics",
      "Last login": expect.stringMatching(/^\d{4}-.* UTC$/),
      Calls: "2185",
      "Changes things": "no",
    },
    {
      "Last login": expect.stringMatching(/^not seen between/),
      Findings: expect.stringMatching(/^"idle" was not seen between/),
    },
    {
      Status: "seen without an account",
      Username: "cn=<i>ann,dc=example",
      Syslog: expect.stringContaining("has no hole"),
    },
  ]);
  const { stdout } = await run(["--syslog", file, "--format=html"]);
  expect(stdout).toMatch(
    /<td class="use">Last seen at .*from 192\.0\.2\.9\..*cn=&#60;i&#62;ann,dc=example&#34; has no account/s,
  );
});
