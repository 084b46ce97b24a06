// The names behind the log's IDs, and the authors of differences.
import { BACKUP } from "../support/drift";
import { ldapOnCluster, MARK } from "../support/fixtures";
import { fleet, saved } from "../support/fleet";

const ANN = { user: "ann", ip: "192.0.2.8" };

const add = (sim, author, username) =>
  sim.callAs(author, "AddClusterAdmin", { username, password: MARK, access: ["read"], acceptEula: true });
const modify = (sim, author, name, changes) =>
  sim.callAs(author, "ModifyClusterAdmin", { clusterAdminID: sim.admin(name).clusterAdminID, ...changes });
const remove = (sim, author, name) =>
  sim.callAs(author, "RemoveClusterAdmin", { clusterAdminID: sim.admin(name).clusterAdminID });
const grant = (sim, author, access = ["nodes"]) => modify(sim, author, "joe", { access });
const setBanner = (sim) => sim.callAs(ANN, "SetLoginBanner", {});

async function withEarlier(quirks) {
  const all = await fleet({ east: { quirks } });
  for (const username of ["joe", "bo"]) all.east.addAdmin({ username });
  setBanner(all.east);
  const report = await all.json();
  return { ...all, report, compare: ["--compare", saved(report)] };
}

const actions = ({ clusters }) => clusters[0].changes.map(({ text }) => text.replace(/, from .*/, ""));

test("--user shows a removal by the name in the earlier report, and otherwise says that such changes exist", async () => {
  const { east, json, run, compare } = await withEarlier({ reuseIds: true });
  grant(east, BACKUP);
  for (const name of ["joe", "bo"]) remove(east, BACKUP, name);
  for (const name of ["x", "y"]) add(east, BACKUP, name);
  for (const name of ["x", "y"]) remove(east, BACKUP, name);
  expect(actions(await json(["--user", "joe", ...compare]))).toEqual([
    '"backup" gave the admin "joe" the access "nodes"',
    '"backup" removed the admin "joe"',
  ]);
  const { stdout } = await run(["report", "--user", "joe"]);
  expect(stdout.replace(/\s+/g, " ")).toContain("because the log names their admin only by ID: 5 on east.");
});

test("a name is only probable if the log does not reach back to the earlier report, and the removal gets no author", async () => {
  const { east, json, compare } = await withEarlier();
  setBanner(east);
  remove(east, BACKUP, "joe");
  east.events.splice(0, 2);
  const report = await json(["--user", "joe", ...compare]);
  expect(actions(report)).toEqual(['"backup" removed the admin with the ID 2 (probably "joe")']);
  expect([report.clusters[0].changes[0].account, report.comparison.differences[0].actor]).toEqual([
    undefined,
    undefined,
  ]);
});

test.each([
  ["a grant", (sim) => grant(sim, BACKUP), "backup"],
  [
    "a grant, and another's new password",
    (sim) => [grant(sim, BACKUP), modify(sim, ANN, "joe", { password: MARK })],
    "backup",
  ],
  ["a removal after another's grant", (sim) => [grant(sim, ANN), remove(sim, BACKUP, "joe")], "backup"],
  [
    "an addition in a log that has rolled over",
    (sim) => [setBanner(sim), add(sim, BACKUP, "x"), sim.events.splice(0, 2)],
    "backup",
  ],
  ["LDAP", (sim) => sim.callAs(BACKUP, "EnableLdapAuthentication", ldapOnCluster()), "backup"],
  ["a grant that another repeats", (sim) => [grant(sim, BACKUP), grant(sim, ANN)], "backup"],
  ["an account made again", (sim) => [remove(sim, BACKUP, "joe"), add(sim, BACKUP, "joe")], "backup"],
  ["an account that another makes again", (sim) => [remove(sim, ANN, "joe"), add(sim, BACKUP, "joe")], undefined],
  [
    "an addition whose access another changes",
    (sim) => [add(sim, BACKUP, "x"), modify(sim, ANN, "x", { access: ["administrator"] })],
    undefined,
  ],
  ["a grant, and another's revocation", (sim) => [grant(sim, ANN, []), grant(sim, BACKUP)], undefined],
  ["grants by two users", (sim) => [grant(sim, ANN), grant(sim, BACKUP, ["nodes", "drives"])], undefined],
  [
    "a grant that only repeats a lost one",
    (sim) => [grant(sim, ANN), grant(sim, BACKUP), sim.events.splice(0, 2)],
    undefined,
  ],
  [
    "a grant that the log does not have",
    (sim) => [grant(sim, BACKUP), (sim.admin("joe").access = ["drives"])],
    undefined,
  ],
])("a difference has an author only where the log leaves no doubt: %s", async (_, change, actor) => {
  const { east, json, compare } = await withEarlier();
  change(east);
  const { differences } = (await json(compare)).comparison;
  expect(differences.map(({ actor, ip, time }) => [actor, ip, typeof time])).toEqual([
    actor ? [actor, BACKUP.ip, "string"] : [undefined, undefined, "undefined"],
  ]);
});

test("a report of 0.3.0 gives names and authors too, on a slow clock", async () => {
  const { east, json, report } = await withEarlier();
  delete report.clusters[0].log.newestEventId;
  east.events[0].timeOfReport = "2026-01-01T00:00:00Z";
  east.clockOffsetMs = -2 * 3_600_000;
  remove(east, BACKUP, "joe");
  const { comparison, findings } = await json(["--compare", saved(report)]);
  expect(comparison.differences).toMatchObject([{ username: "joe", actor: "backup" }]);
  expect(findings.at(-1)).toMatchObject({ kind: "clockSkew", text: expect.stringContaining("2 hours behind") });
});

test("one difference on several clusters is one line, with its author", async () => {
  const { sims, run, json } = await fleet({ east: {}, west: {} });
  const earlier = saved(await json());
  for (const sim of Object.values(sims)) add(sim, BACKUP, "joe");
  const { stdout } = await run(["report", "--compare", earlier]);
  expect(stdout).toMatch(
    /UTC\n {2}- east, west: The admin "joe" was added, with read\. By "backup" from 192\.0\.2\.7 [^.]*\.\n\n/,
  );
});
