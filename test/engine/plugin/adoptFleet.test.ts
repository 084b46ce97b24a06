// Adopting and reviewing a fleet under the bare CLI, with the commands of the manual's guides.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseDocument } from "yaml";
import { bareProject } from "../../support/bareCli";
import { BACKUP } from "../../support/drift";
import { ldapOnCluster, MARK, METADATA, simulator, usernames } from "../../support/fixtures";
import { clustersFileOf, HOSTILE_NAMES, LOGIN, typeCommands } from "../../support/fleet";
import { commandsIn } from "../../support/manual";
import { envOf } from "../../support/processes";

const DRIFT_CHECK = "preview --refresh --expect-no-changes";
const IMPORT = "npx pulumi-netapp-element import --format yaml --allowlist --monitor";

/** A folder with a stack but no program yet. `type` runs commands there, and demands their exit code. */
async function emptyProject(files, env = LOGIN) {
  const project = await bareProject({ "Pulumi.yaml": "name: test\nruntime: yaml\n", ...files }, env);
  async function type(commands, expectedCode = 0) {
    const { code, stdout, stderr } = await typeCommands(commands, project.folder, project.env);
    expect([code, stdout + stderr]).toEqual([expectedCode, expect.not.stringContaining(MARK)]);
    return stdout + stderr;
  }
  return { ...project, type };
}

test("any name, attribute or banner survives adoption in YAML, with no write", async () => {
  const sims = { "east: 1": await simulator(), pulumi: await simulator({ password: `${MARK}-own` }) };
  const [east, west] = Object.values(sims);
  const attributes = { "fn::readFile": "Pulumi.yaml" };
  for (const username of [
    ...HOSTILE_NAMES,
    "banner",
    "nothing",
    "a-b",
    "a_b",
    "2026-01-01",
    "~",
    " padded ",
    "\uFEFF\u007f",
  ]) {
    east.addAdmin({
      username,
      attributes: { [username]: [username, -1.5e21, null, {}, attributes], "<<": { "fn::fileAsset": "x" } },
    });
  }
  east.banner = { banner: ` ${HOSTILE_NAMES.join("\r\n")}\t\n\n`, enabled: true };
  west.banner = { banner: "Keep out: $5 ${fine}\n\n# No comment\n", enabled: true };
  west.ldap = ldapOnCluster();
  west.addAdmin({ username: "cn=ops,dc=example", authMethod: "Ldap" });
  west.addAdmin({ username: "email=ann@example.com", authMethod: "Idp", access: ["administrator"] });
  west.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  west.idpConfigurations[0].enabled = true;

  const { pulumi, type } = await emptyProject({
    "clusters.json": clustersFileOf(sims, { pulumi: { password: `${MARK}-own` } }),
  });
  const told = await type(
    `${IMPORT} --clusters clusters.json --out adopted.yaml; mv adopted.yaml Pulumi.yaml; cat Pulumi.yaml`,
  );
  await type(`${/pulumi config set --secret \w+$/m.exec(told)[0]} ${MARK}-own`);
  expect(await pulumi("up --yes --skip-preview")).toContain("38 imported");
  await pulumi(DRIFT_CHECK);
  expect([east.writes, west.writes]).toEqual([[], []]);
  const { clusters } = JSON.parse(await type("npx pulumi-netapp-element report --stack dev --format json"));
  expect(clusters.map(({ name }) => name).sort()).toEqual(Object.keys(sims));

  west.addAdmin({ username: "door" });
  east.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  const drift = await pulumi(DRIFT_CHECK, 7);
  for (const words of ['"door"', "turned cluster SSH on", 'The cluster is "east: 1" at'])
    expect(drift).toContain(words);
});

test("one cluster's project keeps to that cluster, whatever the environment names later", async () => {
  const [sim, other] = [await simulator(), await simulator()];
  sim.addAdmin({ username: "joe" });
  const { pulumi, type } = await emptyProject({}, envOf(other));
  await type(
    `${IMPORT} --endpoint ${sim.endpoint} --fingerprint ${sim.fingerprint} --out adopted.yaml; mv adopted.yaml Pulumi.yaml`,
  );
  expect(await pulumi("up --yes --skip-preview")).toContain("3 imported");
  expect([sim.writes, other.requests]).toEqual([[], []]);
});

test("--stack reads the default connection and the named clusters, for an import and for the nightly job", async () => {
  const [main, west] = [await simulator(), await simulator()];
  const { pulumi, type } = await emptyProject({}, {});
  const settings = [
    `element:endpoint=${main.endpoint}`,
    `element:fingerprint=${main.fingerprint}`,
    "element:username=admin",
  ];
  const named = ["endpoint", "fingerprint"].map((name) => `element:clusters.west.${name}=${west[name]}`);
  await pulumi(
    `config set-all --path --secret element:password=${main.password} ${[...settings, ...named].map((each) => `--plaintext ${each}`).join(" ")}`,
  );
  await type(`${IMPORT} --stack dev --out adopted.yaml; mv adopted.yaml Pulumi.yaml`);
  expect(await pulumi("up --yes --skip-preview")).toContain("4 imported");
  expect(await type("npx pulumi-netapp-element report --stack missing", 1)).toContain(
    'Cannot read the config of the stack "missing"',
  );

  await type("npx pulumi-netapp-element report --stack dev --format json --out access.json");
  const compare =
    "npx pulumi-netapp-element report --stack dev --compare access.json --expect-no-changes --retry-seconds 0";
  await type(compare);
  west.addAdmin({ username: "door", access: ["administrator"] });
  await type(compare, 7);
  await main.stop();
  expect(await type(compare, 1)).toMatch(/INCOMPLETE.*- west: The admin "door" was added/s);
});

test("the guides' commands adopt a fleet, off-board one person, repair drift and answer an audit", async () => {
  const lines = [];
  const options = { onSyslog: (line) => lines.push(line) };
  const sims = { east: await simulator(options), west: await simulator(options) };
  for (const sim of Object.values(sims)) for (const username of ["joe", "ann"]) sim.addAdmin({ username });
  sims.east.openSession("joe");
  const { folder, type } = await emptyProject({ "clusters.yaml": clustersFileOf(sims) });
  const project = join(folder, "Pulumi.yaml");
  rmSync(project);
  const [check, adopt] = commandsIn("fleets.md");
  await type(check + adopt);
  const [baseline, review] = commandsIn("access-review.md");
  await type(baseline);

  const [find, apply, , prove] = commandsIn("joiners-and-leavers.md");
  const edit = (change) => {
    const document = parseDocument(readFileSync(project, "utf8"));
    for (const cluster of Object.keys(sims)) change(document, cluster);
    writeFileSync(project, String(document));
  };
  expect((await type(find)).match(/ local +\w+/g)).toEqual([" local  joe", " local  joe"]);
  edit((document, cluster) => {
    document.deleteIn(["resources", `${cluster}Joe`, "options", "protect"]);
    // These commands log in as the primary admin.
    document.setIn(["resources", `${cluster}Watch`, "properties", "trustedUsers"], ["admin"]);
  });
  await type(apply);
  edit((document, cluster) => {
    document.deleteIn(["resources", `${cluster}Joe`]);
    document.deleteIn(["resources", `${cluster}NobodyElse`, "properties", "usernames", 1]);
  });
  await type(apply);
  const proof = await type(prove);
  expect(proof.match(/no account to show/g)).toHaveLength(2);
  expect(proof).toMatch(
    /east, west: The admin "joe" was removed, and had read\. By "admin".*"admin" removed the admin "joe"/s,
  );
  expect([...Object.values(sims).map(usernames), sims.east.sessions]).toEqual([["admin", "ann"], ["admin", "ann"], []]);

  sims.west.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 3, access: ["administrator"] });
  const [repair, checkAgain] = commandsIn("being-paged.md")[0].split("\n");
  const [, time] = /set reviewedUntil to "(.*)"/.exec(await type(checkAgain, 7));
  await type(repair);
  expect(sims.west.admin("ann").access).toEqual(["read"]);
  edit((document, cluster) => document.setIn(["resources", `${cluster}Watch`, "properties", "reviewedUntil"], time));
  await type(apply + checkAgain);

  mkdirSync(join(folder, "logs"));
  writeFileSync(join(folder, "logs", "element.log"), `${lines.join("\n")}\n`);
  await type(review);
  for (const file of ["2026-q4.html", "2026-q4.csv"])
    expect(readFileSync(join(folder, file), "utf8")).toMatch(/joe\S* was removed/);
});

test.each(["007", "a$b ${c}"])("one cluster's project calls it %s", async (name) => {
  const sim = await simulator();
  const { pulumi, type } = await emptyProject({}, envOf(sim));
  await type(`${IMPORT} --name '${name}' --out adopted.yaml; mv adopted.yaml Pulumi.yaml`);
  await pulumi("up --yes --skip-preview");
  sim.banner.banner = "Hello";
  expect(await pulumi(DRIFT_CHECK, 7)).toContain(`The cluster is "${name}" at ${sim.endpoint}.`);
});
