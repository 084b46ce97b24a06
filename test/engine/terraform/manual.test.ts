// The example, the manual's configurations and its recipes.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runJob } from "../../support/pipeline";
import { BACKUP } from "../../support/drift";
import { ldapOnCluster, MARK, METADATA, simulator, usernames } from "../../support/fixtures";
import { clustersFileOf, HOSTILE_NAMES, LOGIN } from "../../support/fleet";
import { folderWith } from "../../support/folder";
import { APPLY, terraformProject } from "../../support/hcl";
import { cli, envOf, ROOT } from "../../support/processes";
import { CLIS, TerraformProject } from "../../support/terraformProject";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");

describe.each(CLIS)("under %s", (name) => {
  test("the example is applied, finds drift with its author, repairs it and is destroyed", async () => {
    const sim = await simulator();
    const env = { ...envOf(sim), TF_VAR_backup_password: `${MARK}-backup` };
    const project = await TerraformProject.start(name, env, { "main.tf": read("examples", "terraform", "main.tf") });
    await project.expect(0, "fmt -check");
    await project.apply();
    const { clusterAdminID } = sim.admin("backup");
    sim.callAs(BACKUP, "ModifyClusterAdmin", {
      clusterAdminID,
      access: ["read", "volumes", "administrator"],
      password: `${MARK}-theirs`,
    });
    const { diagnostics } = await project.check(2);
    expect(diagnostics.map(({ address, summary }) => [address, summary.replace(/ at .*/, "")])).toEqual([
      [
        "element_cluster_admin.backup",
        'The admin "backup": it gained "administrator", and so has full control of the cluster. By "backup" from 192.0.2.7',
      ],
      ["element_cluster_admin.backup", 'The admin "backup": it got a new password. By "backup" from 192.0.2.7'],
    ]);
    await project.apply();
    expect([sim.admin("backup").password, sim.admin("backup").access.sort()]).toEqual([
      `${MARK}-backup`,
      ["read", "volumes"],
    ]);
    await project.expect(0, "destroy -auto-approve");
    expect(usernames(sim)).toEqual(["admin"]);
  });

  test("import --format hcl adopts an end date as an attribute, and moving it to the input writes nothing", async () => {
    const sim = await simulator();
    sim.addAdmin({ username: "temp", attributes: { expiresAt: "2999-01-01" } });
    const { stdout } = await cli(["import", "--format", "hcl"], envOf(sim));
    const moved = stdout.replace(/attributes += {\s*"?expiresAt"? = ("[^"]+")\s*}/, "expires_at = $1");
    const project = await TerraformProject.start(name, envOf(sim), { "main.tf": moved });
    // This update is why the command does not write the input itself.
    expect((await project.expect(0, "plan")).stdout).toContain("3 to import, 0 to add, 1 to change");
    project.write(stdout);
    expect((await project.apply()).output).toContain("3 imported, 0 added, 0 changed");
    project.write(moved);
    await project.apply();
    expect(sim.writes).toEqual([]);
  });

  test("import --format hcl adopts a fleet with any names in one apply, with no write", async () => {
    const sims = { "east: 1": await simulator(), 2: await simulator({ password: `${MARK}-own` }) };
    const [east, west] = [sims["east: 1"], sims[2]];
    for (const username of [...HOSTILE_NAMES, "$${a}", "%{ if }", "%%{", "\b\f\\b", "for", "a-b", "a_b", "Zoe\u0308"]) {
      east.addAdmin({ username, attributes: { [username]: [username, -1.5e21, 0.1, null, {}] } });
    }
    east.banner = { banner: ` ${HOSTILE_NAMES.join("\r\n")}\t\nEOT\n\n`, enabled: true };
    west.ldap = ldapOnCluster();
    west.addAdmin({ username: "cn=ops,dc=example", authMethod: "Ldap" });
    west.addAdmin({ username: "email=ann@example.com", authMethod: "Idp", access: ["administrator"] });
    west.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
    west.idpConfigurations[0].enabled = true;

    const file = join(
      folderWith({ "clusters.json": clustersFileOf(sims, { 2: { password: `${MARK}-own` } }) }),
      "clusters.json",
    );
    const { stdout, stderr } = await cli(
      ["import", "--format", "hcl", "--allowlist", "--monitor", "--clusters", file],
      LOGIN,
    );
    expect(stdout + stderr).not.toMatch(new RegExp(`${MARK}|pulumi [a-z]|searchBind`));
    const project = await TerraformProject.start(
      name,
      { ...LOGIN, [/TF_VAR_\w+/.exec(stderr)[0]]: `${MARK}-own` },
      { "main.tf": stdout },
    );
    await project.expect(0, "fmt -check -diff");
    expect((await project.apply()).output).toContain("38 imported, 4 added, 0 changed");
    expect([east.writes, west.writes]).toEqual([[], []]);

    west.addAdmin({ username: "door" });
    east.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
    const { said } = await project.check(2);
    for (const words of ['"door"', "turned cluster SSH on"]) expect(said).toContain(words);
  });
});

test.each(CLIS)("under %s the reference's examples are formatted, and plan their imports and outputs", async (name) => {
  const examplesIn = (folder) =>
    readdirSync(join(ROOT, "docs", "terraform", folder))
      .flatMap((page) => [...read("docs", "terraform", folder, page).matchAll(/^```terraform\n(.*?)^```/gms)])
      .map(([, code]) => code);
  const sim = await simulator();
  sim.addAdmin({ username: "backup" });
  sim.ldap = ldapOnCluster();
  sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  const [, provider] = /^```terraform\n(.*?)^```/ms.exec(read("docs", "terraform", "index.md"));
  const env = { ...envOf(sim), TF_VAR_backup_password: MARK, TF_VAR_bind_password: MARK };
  const files = {
    "provider.tf": provider.replace("192.0.2.10", sim.endpoint).replace(/<the SHA.*>/, sim.fingerprint),
    "main.tf": ["resources", "data-sources"].flatMap(examplesIn).join("\n"),
    "banner.txt": "Keep out",
    "idp-metadata.xml": METADATA,
  };
  const project = await TerraformProject.start(name, env, files);
  await project.expect(0, "fmt -check -diff");
  const { stdout } = await project.expect(0, "plan");
  expect(new Set(stdout.match(/(?<= resource )"\w+"/g)).size).toBe(6);
  expect(stdout).toMatch(/Plan: 4 to import.*banner_is_shown.*everyone.*own_access/s);
});

test.each(CLIS)("under %s a data source fails a drift check only from inside a check block", async (name) => {
  const { project } = await terraformProject(name);
  const source = 'data "element_login_banner" "current" {}\n';
  const assertion = 'assert {\n condition = !data.element_login_banner.current.enabled\n error_message = "On."\n}\n';
  await project.expect(0, APPLY, `check "banner" {\n${source}${assertion}}\n`);
  await project.check(2);
  await project.apply(`${source}check "banner" {\n${assertion}}\n`);
});

test("the GitOps example plans with a placeholder for its password and with no credentials", async () => {
  const sim = await simulator();
  sim.addAdmin({ username: "pipeline", password: sim.password, access: ["administrator"] });
  const { ELEMENTSW_PASSWORD, ...offline } = { ...envOf(sim), ELEMENTSW_USERNAME: "pipeline" };
  const project = await TerraformProject.start("terraform", offline, {
    "main.tf": read("examples", "gitops-terraform", "main.tf"),
  });
  const given = {
    ELEMENTSW_USERNAME: "pipeline",
    ELEMENTSW_PASSWORD,
    TF_VAR_monitoring_password: `${MARK}-monitoring`,
  };
  const job = (name) => runJob(name, project.terminal(), given);
  expect([(await job("up")).code, sim.admin("monitoring").password]).toEqual([0, given.TF_VAR_monitoring_password]);
  sim.clearLog();
  expect([await job("preview"), sim.requests]).toMatchObject([{ code: 0, summary: "### No change to access.\n" }, []]);
});
