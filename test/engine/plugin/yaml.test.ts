// YAML programs under the bare CLI, as a user types its commands.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../../package.json";
import { bareProject } from "../../support/bareCli";
import { BACKUP } from "../../support/drift";
import { ldapOnCluster, MARK, METADATA, simulator, usernames } from "../../support/fixtures";
import { cli, envOf, ROOT } from "../../support/processes";

const DRIFT_CHECK = "preview --refresh --expect-no-changes";
const EMPTY = { "Pulumi.yaml": "name: test\nruntime: yaml\n" };

/** Adds the code that `pulumi import` wrote to the program, whose last section may be `resources` already. */
function addImported(folder) {
  const [program, code] = ["Pulumi.yaml", "imported.yaml"].map((name) => readFileSync(join(folder, name), "utf8"));
  appendFileSync(
    join(folder, "Pulumi.yaml"),
    program.includes("\nresources:") ? code.replace("resources:\n", "") : code,
  );
}

test("the example goes through preview, up, drift, repair, import and destroy", async () => {
  const sim = await simulator();
  const example = { "Pulumi.yaml": readFileSync(join(ROOT, "examples", "yaml", "Pulumi.yaml")) };
  const { folder, pulumi } = await bareProject(example, envOf(sim));
  await pulumi(`config set --secret joePassword ${MARK}-joe`);
  expect([await pulumi("preview"), sim.requests]).toEqual([expect.stringContaining("3 to create"), []]);
  expect(await pulumi("up --yes --skip-preview")).not.toContain("warning");

  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, password: `${MARK}-theirs` });
  expect(await pulumi(DRIFT_CHECK, 7)).toContain(
    'ClusterAdmin "joe": it got a new password. By "backup" from 192.0.2.7 at ',
  );
  await pulumi("up --refresh --yes --skip-preview");
  expect(sim.admin("joeadmin").password).toBe(`${MARK}-joe`);

  sim.addAdmin({ username: "ann" });
  const imported = await pulumi("import element:index:ClusterAdmin ann ann --yes --protect=false --out imported.yaml");
  expect([imported.includes("1 imported"), imported.includes("warning")]).toEqual([true, false]);
  addImported(folder);
  await pulumi(DRIFT_CHECK);
  expect(await pulumi("stack export")).toContain("ciphertext");
  await pulumi("destroy --yes --skip-preview");
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin"], ""]);
});

test("`pulumi import --file` adopts 50 mixed admins and all else, and its code previews with no change", async () => {
  const sim = await simulator();
  sim.ldap = ldapOnCluster();
  sim.banner = { banner: "Keep out.\r\nActivity is logged.\n", enabled: true };
  sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  const locals = ["ops", "Ops.2", "ops-2", "7", 'o"brien', "管理者", "banner", "idle", "true", "pulumi"];
  for (const username of locals)
    sim.addAdmin({
      username,
      access: username === "idle" ? [] : ["read"],
      attributes: { team: "a", "cost centre": [1] },
    });
  for (let n = 0; n < 29; n++)
    sim.addAdmin({ username: `CN=Ops,OU=Site ${n}`, authMethod: "Ldap", access: ["volumes", "read"] });
  for (let n = 0; n < 10; n++)
    sim.addAdmin({ username: `email=ops${n}@example.com`, authMethod: "Idp", access: ["clusterAdmins"] });
  expect(sim.admins()).toHaveLength(50);

  const { folder, pulumi } = await bareProject(EMPTY, envOf(sim));
  expect(await cli(["import", "--format", "pulumi", "--out", join(folder, "import.json")], envOf(sim))).toMatchObject({
    code: 0,
  });
  const output = await pulumi("import --file import.json --yes --skip-preview --out imported.yaml");
  expect(output).toContain("53 imported");
  expect(output).not.toContain("warning");
  addImported(folder);
  await pulumi("preview --expect-no-changes");
  await pulumi(DRIFT_CHECK);
  expect(sim.writes).toEqual([]);
});

test("a lookup works as a function", async () => {
  const sim = await simulator();
  const program = `${EMPTY["Pulumi.yaml"]}outputs:\n  me: { fn::invoke: { function: "element:getCurrentClusterAdmin", return: username } }\n`;
  const { pulumi } = await bareProject({ "Pulumi.yaml": program }, envOf(sim));
  expect(await pulumi("preview")).toMatch(/me: "admin"/);
});

test("the CLI accepts the schema, and it is the one in api/", async () => {
  const { pulumi } = await bareProject(EMPTY);
  const schema = JSON.parse(await pulumi("package get-schema element"));
  const recorded = join(ROOT, "api", "schema.json");
  const { resources, functions } = JSON.parse(readFileSync(recorded, "utf8"));
  expect([schema.version, Object.keys(schema.resources), Object.keys(schema.functions)]).toEqual([
    version,
    Object.keys(resources),
    Object.keys(functions),
  ]);
  expect(schema.resources["element:index:ClusterAdmin"].inputProperties.password.secret).toBe(true);
  expect(await pulumi(`schema check ${recorded}`)).toBe("");
});

test("a password of digits from config is refused with a remedy that works", async () => {
  const sim = await simulator();
  const program = (password) =>
    `${EMPTY["Pulumi.yaml"]}config: { pin: { type: string, secret: true } }
resources:
  joe:
    type: element:ClusterAdmin
    properties: { username: joe, password: ${password}, access: [read], acceptEula: true }
`;
  const { folder, pulumi } = await bareProject({ "Pulumi.yaml": program('"${pin}"') }, envOf(sim));
  await pulumi("config set --secret pin 12345678");
  expect(await pulumi("preview", 1)).toContain("pass it through fn::toJSON");
  writeFileSync(join(folder, "Pulumi.yaml"), program('{ fn::toJSON: "${pin}" }'));
  await pulumi("up --yes --skip-preview");
  expect(sim.admin("joe").password).toBe("12345678");
});

test("the YAML examples of the reference pages go up as one program", async () => {
  const pages = [
    "access-monitor",
    "cluster-admin",
    "cluster-admin-allowlist",
    "idp-authentication",
    "ldap-authentication",
    "login-banner",
    "lookups",
  ];
  const examples = pages.map(
    (page) => /^```yaml\n(.*?)^```/ms.exec(readFileSync(join(ROOT, "docs", "reference", `${page}.md`), "utf8"))[1],
  );
  const section = (name) =>
    `${name}:\n${examples.map((yaml) => new RegExp(`^${name}:\n((?: .*\n)*)`, "m").exec(yaml)?.[1] ?? "").join("")}`;
  const program = EMPTY["Pulumi.yaml"] + ["config", "resources", "outputs"].map(section).join("");
  const sim = await simulator();
  const files = { "Pulumi.yaml": program, "banner.txt": "Keep out", "idp-metadata.xml": METADATA };
  const { pulumi } = await bareProject(files, envOf(sim));
  for (const name of ["backupPassword", "bindPassword"]) await pulumi(`config set --secret ${name} ${MARK}-${name}`);
  expect(await pulumi("up --yes --skip-preview")).toMatch(/everyone.*8 created/s);
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin", "backup", "group=storage-owners"], "Keep out"]);
});

test("pulumi import writes metadata and a banner that have a byte-order mark as plain lines", async () => {
  const sim = await simulator();
  sim.banner = { banner: "\uFEFFKeep\r\nout\r\n", enabled: true };
  sim.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: `\uFEFF${METADATA}` });
  const { folder, pulumi } = await bareProject({ "Pulumi.yaml": "name: test\nruntime: yaml\n" }, envOf(sim));
  for (const [kind, id] of [
    ["IdpAuthentication", "corp"],
    ["LoginBanner", "login-banner"],
  ]) {
    await pulumi(`import element:index:${kind} ${id} ${id} --yes --skip-preview --out ${id}.yaml`);
    expect(readFileSync(join(folder, `${id}.yaml`), "utf8")).toMatch(/^[^\\]*: \|\n[^\\]*$/);
  }
});
