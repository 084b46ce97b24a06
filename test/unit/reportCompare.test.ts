import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readEarlierReport } from "../../cli/report/earlier";
import { BACKUP } from "../support/drift";
import { byName, ldapOnCluster, METADATA, simulator } from "../support/fixtures";
import { fleet, forwardLog, saved } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, ROOT } from "../support/processes";

/** A fleet, and a check of it against a report that is taken once `prepare` has run. */
async function watched(prepare = () => {}) {
  const all = await fleet({ east: {}, west: {} });
  for (const sim of Object.values(all.sims)) sim.addAdmin({ username: "joe", access: ["read", "volumes"] });
  await prepare(all);
  const earlier = saved(await all.json());
  async function check(clusters, ...flags) {
    const { code, stdout } = await all.run(
      ["report", "--format=json", "--compare", earlier, "--expect-no-changes", ...flags],
      clusters,
    );
    return [code, ...JSON.parse(stdout).comparison.differences.map(({ cluster, text }) => `${cluster}: ${text}`)];
  }
  return { ...all, earlier, check };
}

test("each kind of difference is named, and gives the exit code 7 only on request", async () => {
  const { east, west, check, run, earlier } = await watched(({ west }) => (west.ldap = ldapOnCluster()));
  east.openSession("joe");
  east.admin("joe").access.reverse();
  expect(await check()).toEqual([0]);

  east.admin("joe").access = ["read", "administrator"];
  east.addAdmin({ username: "door", hidden: true });
  east.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  west.removeAdmin("joe");
  west.ldap.userSearchBaseDN = "dc=elsewhere";
  expect(await check()).toEqual([
    7,
    'east: The admin "joe" gained administrator and lost volumes.',
    'east: The admin "door" was added, with read.',
    "east: Cluster SSH is now on. It was off.",
    'west: The admin "joe" was removed, and had read, volumes.',
    'west: LDAP is still on, with "ldaps://ldap.example.com". Its userSearchBaseDn is now "dc=elsewhere", and was "ou=people,dc=example".',
  ]);
  expect(await run(["report", "--compare", earlier])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^.*\n\nDifferences from/),
  });
});

test.each([
  ["their UUIDs", () => {}],
  [
    "their addresses",
    ({ sims }) =>
      Object.values(sims).forEach((sim) =>
        sim.fail({ kind: "error", name: "xPermissionDenied", method: "GetClusterInfo" }),
      ),
  ],
])("clusters that have swapped names are known by %s", async (_, prepare) => {
  const { east, west, check } = await watched((all) => {
    all.east.addAdmin({ username: "ann" });
    prepare(all);
  });
  expect(await check({ west: east, east: west })).toEqual([0]);
});

test("a cluster with a new name and a new address is no change", async () => {
  const uuid = "c427913a-6eb7-49ee-be07-4188f5c17f77";
  const { json } = await fleet({ east: { uuid } });
  const { comparison } = await json(["--compare", saved(await json())], { moved: await simulator({ uuid }) });
  expect(comparison.differences).toEqual([]);
});

test("a cluster that is down has lost no account, hides nothing on another, and its exit code outranks 7", async () => {
  const { east, west, check } = await watched();
  await east.stop();
  west.addAdmin({ username: "door", access: ["administrator"] });
  expect(await check({ renamed: east, west })).toEqual([1, 'west: The admin "door" was added, with administrator.']);
});

test("what only one of the reports could see does not pass for no change", async () => {
  const { east, west, check } = await watched(({ east }) => east.fail({ kind: "reset", times: Infinity }));
  east.heal();
  west.fail({ kind: "error", name: "xPermissionDenied", method: "GetClusterSshInfo" });
  expect(await check()).toEqual([
    7,
    "east: The cluster could not be read then, so a change would not show here.",
    "west: Cluster SSH could be read then, but not now, so a change would not show here.",
  ]);
});

test("a cluster that has come, gone or been rebuilt is a difference, and so is an account that was made again", async () => {
  const { east, check } = await watched();
  east.rebuild();
  east.addAdmin({ username: "first" });
  east.removeAdmin("first");
  east.addAdmin({ username: "joe", access: ["read", "volumes"] });
  expect(await check({ east, north: await simulator() })).toEqual([
    7,
    "east: The cluster has another UUID, so it was rebuilt or replaced.",
    'east: The admin "joe" was made again as ID 3.',
    "north: The cluster is not in the earlier report.",
    'north: The admin "admin" is new here, with administrator.',
    "west: The cluster is only in the earlier report.",
  ]);
});

test("--user applies to both reports, and an earlier report of one user is not taken for the whole", async () => {
  const { east, check, json, run } = await watched();
  east.addAdmin({ username: "ann" });
  expect(await check(undefined, "--user", "joe")).toEqual([0]);
  const partial = saved(await json(["--user", "joe"]));
  expect(await run(["report", "--compare", partial])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Pass the same --user"),
  });
});

const FIXTURES = join(ROOT, "test", "fixtures");
const read = (content) => readEarlierReport(join(folderWith({ "report.json": content }), "report.json"));

test.each(readdirSync(FIXTURES).filter((name) => name.startsWith("report-")))(
  "%s is read whole, however it was saved",
  async (name) => {
    const text = readFileSync(join(FIXTURES, name), "utf8");
    for (const content of [text, Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")]) {
      expect(await read(content)).toMatchObject(JSON.parse(text));
    }
  },
);

test("a report of 0.3.0 that has a cluster under two names is read with that cluster once", async () => {
  const report = JSON.parse(readFileSync(join(FIXTURES, "report-0.3.0.json"), "utf8"));
  report.clusters.push({ ...report.clusters[0], name: "again" });
  const { clusters } = await read(JSON.stringify(report));
  expect(clusters.map(({ name, otherNames = [] }) => [name, ...otherNames])).toEqual([
    ["london", "again"],
    ["zürich"],
    ["oslo"],
    ["down"],
  ]);
});

test.each([
  ["", "is empty"],
  ['{\n  "version": 1,\n  "takenAt": "2026', "not valid JSON at line 3. It is cut off"],
  ['{\n  "version": 1,\n  // Ours\n  "clusters": []\n}', "not valid JSON at line 3. Look for a comment"],
  ['{ "version": "0.2.0", "checks": [] }', "is not an access report"],
  ['{ "version": 2, "takenAt": "" }', "needs a newer release"],
  [
    '{ "version": 1, "takenAt": "2026-01-01T00:00:00Z", "clusters": [\n{ "name": "a" }] }',
    ': "clusters.0.endpoint" is missing',
  ],
])("the earlier report %j is refused", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test.each([
  ["xInternalError", 1, /^.*\n\nINCOMPLETE/],
  ["xPermissionDenied", 7, /^.*\n\nParts that .* could not read\n {2}- east: cluster SSH\.\n/],
])("a part that fails with %s in both reports is unknown until it can be read", async (name, code, top) => {
  const { east, run, earlier, json } = await watched(({ east, sims }) => {
    Object.values(sims).forEach(forwardLog);
    east.fail({ kind: "error", name, method: "GetClusterSshInfo", times: Infinity });
  });
  east.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  const result = await run(["report", "--compare", earlier, "--expect-no-changes"]);
  expect(result).toMatchObject({ code, stdout: expect.stringMatching(top) });
  expect(result.stdout).toMatch(/Cluster SSH could not be read then or now.*None in what could be read/s);
  east.heal();
  expect(await run(["report", "--compare", saved(await json()), "--expect-no-changes"])).toMatchObject({ code: 0 });
});

test("what an old cluster does not have is no difference, unless only the API version in use lacks it", async () => {
  const { run, json, sims } = await fleet({ old: { apiVersion: "10.0" }, recent: {} });
  const check = async (clusters, ...flags) =>
    (await run(["report", "--compare", saved(await json(flags, clusters)), "--expect-no-changes", ...flags], clusters))
      .code;
  expect([await check({ old: sims.old }), await check({ recent: sims.recent }, "--api-version=10.0")]).toEqual([0, 7]);
});

test("entries that lead to one cluster count once, here and in a report of 0.3.0, and doctor names them too", async () => {
  const { east, run, json } = await fleet({ east: {} });
  const entries = { east, again: east, named: { endpoint: byName(east), fingerprint: east.fingerprint } };
  const report = await json([], entries);
  expect(report.clusters).toMatchObject([{ name: "east", otherNames: ["again", "named"] }]);
  const twice = saved({
    ...report,
    providerVersion: undefined,
    clusters: ["east", "again"].map((name) => ({ ...report.clusters[0], name })),
  });
  expect(await run(["report", "--compare", twice, "--expect-no-changes"], entries)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Access report of 1 cluster,"),
    stderr: expect.stringContaining('warning: "east" and "again" are one cluster'),
  });
  expect((await run(["doctor"], entries)).stdout).toMatch(/warning +fleet: "east" and "named" are one cluster/);
});

test("what is no drift to a resource is no difference to the report", async () => {
  const { east, check } = await watched(({ east }) => {
    east.ldap = { ...ldapOnCluster(), serverURIs: ["ldaps://a", "ldaps://b"] };
    east.banner = { banner: "Keep\nout", enabled: true };
  });
  Object.assign(east.ldap, { serverURIs: ["ldaps://b", "ldaps://a"], searchBindDN: "CN=Bind, DC=example" });
  east.banner = { banner: "Keep\r\nout\r\n", enabled: true };
  expect(await check()).toEqual([0]);
});

test("a report that its logs make larger than 100 MB is read, with every account", async () => {
  const report = JSON.parse(readFileSync(join(FIXTURES, "report-0.4.0.json"), "utf8"));
  const [cluster] = report.clusters;
  const changes = Array(4000).fill({ method: "SetLoginBanner", text: '"]}\\" changes '.repeat(14) });
  const clusters = Array.from({ length: 100 }, (_, n) => ({ ...cluster, name: `c${n}`, changes }));
  const text = JSON.stringify({ ...report, clusters }, undefined, 2);
  const withoutLog = (each) => ({ ...each, changes: undefined });
  expect(text.length).toBeGreaterThan(110_000_000);
  expect((await read(text)).clusters.map(withoutLog)).toEqual(clusters.map(withoutLog));
});

const REPORT_START = '{ "version": 1, "takenAt": "2026-01-01T00:00:00Z", "clusters": [';

test.each([
  ["levels", () => "[".repeat(9_000_000), "20 levels of nesting"],
  ["values", () => `[${"0,".repeat(3_000_000)}0]`, "2,000,000 values"],
  ["clusters", () => `${REPORT_START}${"{},".repeat(10_000)}{}]}`, "10,000 clusters"],
  ["bytes outside its logs", () => `"${"x".repeat(200_000_000)}"`, "200 MB outside its logs"],
])("an earlier report with too many %s is refused at its limit", async (_, content, limit) => {
  await expect(read(content())).rejects.toThrow(`the limit of ${limit}`);
});

test("an earlier report with a million wrong members is refused, even with little memory", async () => {
  const members = Array.from({ length: 1_000_000 }, (_, n) => `"${n}a": 1`).join();
  const text = `${REPORT_START}{ "name": "a", "endpoint": "b", "notRead": { ${members} } }] }`;
  const { code, stderr } = await cli(["report", "--compare", "-"], { NODE_OPTIONS: "--max-old-space-size=256" }, text);
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining('"clusters.0.notRead" is missing, or is not in the form'),
  ]);
});

test("a difference in single sign-on says which configuration has changed, and how", async () => {
  const create = (sim, idpName) => sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName, idpMetadata: METADATA });
  const { east, check } = await watched(({ east }) => ["corp", "old"].forEach((name) => create(east, name)));
  east.idpConfigurations.pop();
  east.idpConfigurations[0].idpMetadata += "<!-- more -->";
  create(east, "rogue");
  expect(await check()).toEqual([
    7,
    'east: Single sign-on is still off. The configuration "corp" has other metadata. The configuration "old" was deleted. The configuration "rogue" was added.',
  ]);
});
