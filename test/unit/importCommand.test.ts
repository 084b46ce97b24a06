import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { ldapOnCluster, METADATA, simulator } from "../support/fixtures";
import { compileErrors } from "../support/compile";
import { declaredBy } from "../support/declaredBy";
import { fleet } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, envOf } from "../support/processes";

test("the program reads as if written by hand, and says what it leaves out", async () => {
  const sim = await simulator();
  sim.banner = { banner: "One\nTwo", enabled: true };
  sim.addAdmin({ username: "idle", access: [], attributes: { team: "a", "cost centre": [1] } });
  sim.addAdmin({ username: `vasa_admin_${sim.uniqueId}` });
  const { stdout, stderr } = await cli(["import"], envOf(sim));
  expect(stdout).toContain(`new LoginBanner("banner", {
  banner: "One\\n" +
    "Two",
  enabled: true,
}, { import: "login-banner", protect: true });`);
  expect(stdout).toContain(`new ClusterAdmin("idle", {
  username: "idle",
  access: [],
  attributes: { team: "a", "cost centre": [1] },
  acceptEula: true,
}, { import: "2", protect: true });`);
  const omission = `The admin "vasa_admin_${sim.uniqueId}" is left out: Element manages it.`;
  expect(stdout).toContain(`// ${omission}`);
  expect(stderr.split("\n")).toEqual([
    `warning: ${omission}`,
    'warning: No password is declared for "admin", "idle".',
    expect.stringMatching(/^A change to such a password goes unseen\. .*pulumi config set --secret.*requireSecret/),
    "",
  ]);
  expect((await cli(["import", "--no-protect"], envOf(sim))).stdout).not.toContain("protect");
  expect(sim.writes).toEqual([]);
});

test("single sign-on is adopted after the admins that it needs", async () => {
  const sim = await simulator();
  for (const idpName of ["old", "corp"])
    sim.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName, idpMetadata: METADATA });
  sim.idpConfigurations[1].enabled = true;
  const { stdout, stderr } = await cli(["import", "--allowlist"], envOf(sim));
  expect(stdout).toMatch(/new IdpAuthentication\("sso", {\n {2}idpName: "corp",.*dependsOn: admins }/s);
  expect([stderr, compileErrors({ "imported.ts": stdout })]).toEqual([
    expect.stringContaining('"old" is left out'),
    "",
  ]);
});

test.each([
  ["yaml", "searchBindPassword", "userSearchFilter", "readIdpMetadataFile(), or with fn::readFile in YAML"],
  ["hcl", "search_bind_password_wo", "user_search_filter", "file()"],
])(
  "the comments and warnings of --format %s spell a field as that format does",
  async (format, password, filter, reader) => {
    const { east, west, run } = await fleet({ east: {}, west: {} });
    east.ldap = ldapOnCluster();
    west.ldap = { ...ldapOnCluster(), userSearchFilter: "(uid=joe)" };
    west.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
    west.idpConfigurations[0].idpMetadata = "metadata.xml";
    const { stdout, stderr } = await run(["import", "--format", format]);
    expect(stderr).toContain(`its URL. Read its file with ${reader}.\n`);
    expect(stderr).toContain(`The LDAP configuration is left out: its ${filter} must contain %USERNAME%`);
    expect(stdout).toContain(`its URL. Read its file with ${reader}.\n`);
    expect(stdout).toContain(`# Add ${password} before you change these settings.`);
    expect(stdout).toContain(`# The LDAP configuration is left out: its ${filter} must contain %USERNAME%`);
  },
);

test.each([
  ["typescript", /protect: true/g],
  ["yaml", /protect: true/g],
  ["hcl", /prevent_destroy = true/g],
])("--format %s protects the allowlist and the monitor, like the banner and the admin", async (format, protection) => {
  const sim = await simulator();
  const args = ["import", "--format", format, "--allowlist", "--monitor"];
  expect((await cli(args, envOf(sim))).stdout.match(protection)).toHaveLength(4);
  expect((await cli([...args, "--no-protect"], envOf(sim))).stdout).not.toMatch(protection);
});

test.each(["typescript", "yaml", "hcl"])("--format %s says that a first password is set", async (format) => {
  const { stdout, stderr } = await cli(["import", "--format", format], envOf(await simulator()));
  for (const text of [stdout, stderr]) expect(text).toContain("sets the password on the account, and locks out");
});

test("in every format, single sign-on waits for all admins, even one that an allowlist cannot name", async () => {
  const sim = await simulator();
  sim.addAdmin({ username: "email=j\uFFFDrg", authMethod: "Idp", access: ["administrator"] });
  sim.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  const program = async (format) => (await cli(["import", "--allowlist", "--format", format], envOf(sim))).stdout;

  const typescript = await program("typescript");
  expect(typescript).toMatch(/const (jRg\w+) = new ClusterAdmin.*dependsOn: \[\.\.\.admins, \1\] }/s);
  expect(compileErrors({ "imported.ts": typescript })).toBe("");
  const { sso, nobodyElse } = parse(await program("yaml")).resources;
  expect(sso.options.dependsOn).toEqual(["${admin}", expect.stringMatching(/^\$\{jRg\w+\}$/)]);
  expect(nobodyElse.properties.usernames).toEqual(["${admin.username}"]);
  expect(await program("hcl")).toMatch(
    /depends_on = \[element_cluster_admin\.admin, element_cluster_admin\.j_rg_\w+\]/,
  );
});

test("a resource's name does not depend on accounts that are made later", async () => {
  const sim = await simulator();
  const names = async () =>
    JSON.parse((await cli(["import", "--format", "pulumi"], envOf(sim))).stdout).resources.map(
      ({ logicalName }) => logicalName,
    );
  sim.addAdmin({ username: "cn=ops,dc=example", authMethod: "Ldap" });
  const before = await names();
  sim.addAdmin({ username: "ops" });
  sim.addAdmin({ username: "cn=ops,dc=other", authMethod: "Ldap" });
  expect(await names()).toEqual([...before, "ops", expect.stringMatching(/^ops--\w{8}$/)]);
  expect(new Set(await names()).size).toBe(5);
});

test("--out writes UTF-8, whole or not at all, and never over a file", async () => {
  const sim = await simulator();
  sim.banner.banner = "Größe";
  const folder = folderWith({ "mine.ts": "// Mine" });
  const run = (name) => cli(["import", "--out", join(folder, name)], envOf(sim));
  const failure = (text) => ({ code: 1, stdout: "", stderr: expect.stringContaining(text) });

  expect(await run("mine.ts")).toEqual(failure("exists already"));
  expect(await run("no/folder.ts")).toEqual(failure("Check that its folder exists"));
  sim.fail({ kind: "error", name: "xSomethingNew", method: "ListClusterAdmins" });
  expect(await run("index.ts")).toEqual(failure("xSomethingNew"));
  expect([readdirSync(folder), readFileSync(join(folder, "mine.ts"), "utf8")]).toEqual([["mine.ts"], "// Mine"]);

  expect(await run("index.ts")).toMatchObject({ code: 0, stdout: "" });
  expect(readFileSync(join(folder, "index.ts"), "utf8")).toMatch(/^\/\/ This program.*"Größe"/s);
  expect(readdirSync(folder)).toEqual(["index.ts", "mine.ts"]);
});

test("a fleet with a cluster that is down, or with one cluster under two names, gets no program", async () => {
  const { east, west, run } = await fleet({ east: {}, west: {} });
  expect(await run(["import"], { east, again: east })).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining('"east" and "again" are one cluster'),
  });
  await west.stop();
  expect(await run(["import"])).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/Nothing was written.*\n +"west": Cannot reach/),
  });
});

test("a monitor is left out where the log cannot be read", async () => {
  const { west, run } = await fleet({ east: {}, west: {} });
  west.fail({ kind: "error", name: "xPermissionDenied", method: "ListEvents" });
  const { stdout, stderr } = await run(["import", "--monitor"]);
  expect(Object.keys(declaredBy(stdout)).filter((name) => name.endsWith("/watch"))).toEqual(["east/watch"]);
  expect(stderr).toContain('"west": The access monitor is left out');
});

test("a paired cluster's login is left out", async () => {
  const sim = await simulator();
  sim.callAs({ user: "admin" }, "StartClusterPairing");
  const { stdout, stderr } = await cli(["import"], envOf(sim));
  expect(stdout.match(/new ClusterAdmin\(/g)).toHaveLength(1);
  expect(stderr).toMatch(/"__SF_pair_\w+" is left out: Element manages it/);
});

test("each monitor starts at the end of its own cluster's log, whatever that cluster's clock says", async () => {
  const { slow, fast, run } = await fleet({ slow: {}, fast: {}, empty: {} });
  [slow.clockOffsetMs, fast.clockOffsetMs] = [-2 * 3_600_000, 72 * 3_600_000];
  for (const sim of [slow, fast]) sim.callAs({ user: "backup" }, "SetLoginBanner", { banner: "Hello" });
  const { stdout } = await run(["import", "--monitor"]);
  expect(stdout.match(/(?<=reviewedUntil: ")[^"]+/g)).toEqual([
    // The number after the time is the ID of the last event.
    slow.events[0].timeOfReport.replace(/000Z$/, "Z#1"),
    fast.events[0].timeOfReport.replace(/000Z$/, "Z#1"),
    "1970-01-01T00:00:00.000Z#0",
  ]);
});
