// What a user of Terraform expects of any provider.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { BACKUP } from "../../support/drift";
import { calls, ldapOnCluster, METADATA, usernames } from "../../support/fixtures";
import { admin, adopt, banner, ldap, resource, terraformProject } from "../../support/hcl";
import { pathWithShim } from "../../support/shim";
import { CLIS } from "../../support/terraformProject";

describe.each(CLIS)("under %s", (cli) => {
  test("validate is offline, and points to the line of each error", async () => {
    const { sim, project } = await terraformProject(cli);
    const configuration = [
      'provider "element" {\n  retry_seconds = 1\n  fingerprint = "abc"\n}\n',
      admin("joe", {
        access: '["raed"]',
        accept_eula: false,
        auth_method: '"Ldap"',
        password_wo: '"x"',
        attributes: '"text"',
      }),
      ldap("ldap", { user_search_filter: '"(uid=me)"' }),
    ];
    const errorsOf = async (text) =>
      (await project.expect(1, "validate", text)).diagnostics
        .map(({ line, text: said }) => [/\w+/.exec(text.split("\n")[line - 1])[0], said])
        .sort();
    expect(await errorsOf(configuration[0] + banner("notice"))).toEqual([
      ["fingerprint", expect.stringContaining("64 hex digits")],
    ]);
    expect(await errorsOf(configuration[1] + configuration[2])).toEqual([
      ["accept_eula", expect.stringContaining("write accept_eula = true")],
      ["access", 'access has the unknown type "raed". Did you mean "read"?'],
      ["attributes", 'attributes must be an object, such as { team = "storage" }.'],
      ["password_wo", expect.stringMatching(/^password_wo cannot be set for an Ldap admin/)],
      ["user_search_filter", expect.stringMatching(/^user_search_filter must contain %USERNAME%/)],
    ]);
    expect(sim.requests).toEqual([]);
  });

  test("the import command and -generate-config-out adopt every kind of object with no write", async () => {
    const { sim, project } = await terraformProject(cli);
    sim.addAdmin({ username: "joe" });
    sim.addAdmin({ username: "Zoe\u0308", attributes: { share: 0.1, list: [1, null, {}], "e\u0301": "e\u0301" } });
    Object.assign(sim, { ldap: ldapOnCluster(), banner: { banner: "Gro\u0308ße\r\n${x}\r\n", enabled: true } });
    sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
    await project.expect(0, "import element_cluster_admin.joe joe", admin("joe", { password_wo: undefined }));
    const imports = {
      "cluster_admin.zoe": 3,
      "login_banner.notice": "login-banner",
      "ldap_authentication.ldap": "ldap",
      "idp_authentication.sso": "corp",
    };
    project.write(
      Object.entries(imports)
        .map(([to, id]) => adopt(to, id))
        .join(""),
      "imports.tf",
    );
    await project.expect(0, "plan -generate-config-out=generated.tf");
    expect((await project.apply()).output).toContain("4 imported, 0 added, 0 changed");
    expect(sim.writes).toEqual([]);

    project.write(project.read("generated.tf").replace("0.1", "0.3"), "generated.tf");
    await project.apply();
    expect(sim.admin("Zoe\u0308").attributes).toEqual({ share: 0.3, list: [1, null, {}], "e\u0301": "e\u0301" });
    await project.expect(0, "destroy -auto-approve", admin("joe", { password_wo: undefined }));
    expect(usernames(sim)).toEqual(["admin"]);
  });

  test("values and settings that a plan does not know yet", async () => {
    const { sim, project } = await terraformProject(cli);
    const late = (name, value) => `resource "terraform_data" "${name}" { input = ${value} }\n`;
    const configuration = (type, seconds) =>
      `${late("type", `"${type}"`) + late("name", '"joe"') + late("seconds", seconds)}
      provider "element" { timeout_seconds = terraform_data.seconds.output }
      ${admin("joe", { username: "terraform_data.name.output", password_wo_version: 1, access: '["read", terraform_data.type.output]', attributes: "{ a = [terraform_data.type.output], b = tomap({ c = 1.5 }) }" })}`;
    await project.apply(configuration("nodes", 30));
    const { said } = await project.apply(configuration("drives", 31));
    expect(said).toContain("this plan has not read the cluster");
    expect(sim.admin("joe")).toMatchObject({ clusterAdminID: 2, attributes: { a: ["drives"], b: { c: 1.5 } } });
    expect(sim.admin("joe").access.sort()).toEqual(["drives", "read"]);
  });

  test("Ctrl-C waits for a slow write, and saves the account that it made", async () => {
    const onRequest = ({ method }) => method === "AddClusterAdmin" && process.kill(-child.pid, "SIGINT");
    const { sim, project } = await terraformProject(cli, { onRequest, latencyMs: 2200 });
    project.write(admin("joe") + admin("ann", { username: '"ann"', depends_on: "[element_cluster_admin.joe]" }));
    const child = spawn(project.cli, ["apply", "-auto-approve"], {
      cwd: project.folder,
      env: { ...process.env, ...project.env },
      detached: true,
      stdio: "ignore",
    });
    await once(child, "exit");
    expect([usernames(sim), project.instances().map(({ name }) => name)]).toEqual([["admin", "joe"], ["joe"]]);
  });
});

test.each([
  ["Node itself", () => process.env.PATH],
  ["a shim", pathWithShim],
])("the provider ends when its CLI is killed, if node is %s", async (_, path) => {
  const { sim, project } = await terraformProject();
  project.env.PATH = path();
  sim.fail({ kind: "hang", method: "GetLoginBanner" });
  project.write(banner("notice"));
  const child = spawn(project.cli, ["apply", "-auto-approve"], {
    cwd: project.folder,
    env: { ...process.env, ...project.env },
    stdio: "ignore",
  });
  while (calls(sim, "GetLoginBanner").length === 0) await sleep(50);
  const provider = String(execFileSync("pgrep", ["--newest", "--full", `start.cjs ${child.pid} `])).trim();
  const isRunning = () =>
    new RegExp(`^ *${provider} [^Z]`, "m").test(String(execFileSync("ps", ["-A", "-o", "pid=,stat="])));
  expect(isRunning()).toBe(true);
  child.kill("SIGKILL");
  for (let tries = 0; tries < 100 && isRunning(); tries++) await sleep(100);
  expect(isRunning()).toBe(false);
});

test("each lookup is a data source", async () => {
  const { sim, project } = await terraformProject();
  sim.addAdmin({ username: "snmp", hidden: true, attributes: { camelCase: [null] } });
  sim.banner = { banner: "Keep out", enabled: true };
  await project.apply(`
    data "element_cluster_admins" "all" { show_hidden = true }
    data "element_current_cluster_admin" "me" {}
    data "element_login_banner" "now" {}
    output "found" {
      value = [data.element_cluster_admins.all.cluster_admins[1], data.element_current_cluster_admin.me.username, data.element_login_banner.now]
    }`);
  expect(JSON.parse(project.read("terraform.tfstate")).outputs.found.value).toEqual([
    {
      cluster_admin_id: 2,
      username: "snmp",
      access: ["read"],
      attributes: { camelCase: [null] },
      auth_method: "Cluster",
    },
    "admin",
    { banner: "Keep out", enabled: true },
  ]);
});

test("what ignore_changes names is no drift and gets no warning, and an unlisted name in any Unicode form is removed", async () => {
  const { sim, project } = await terraformProject();
  const only = resource("cluster_admin_allowlist", "only", { usernames: '["joe"]', remove_unlisted: true });
  await project.expect(
    0,
    "apply -auto-approve",
    admin("joe", {}, "lifecycle { ignore_changes = [access, attributes] }") + only,
  );
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["nodes"], attributes: { a: 1 } });
  expect((await project.check(0)).said).toBe("");
  sim.addAdmin({ username: "Zoe\u0308" });
  await project.apply();
  expect([usernames(sim), sim.admin("joe").access]).toEqual([["admin", "joe"], ["nodes"]]);
});

test("a key that msgpack cannot carry gets a clear error", async () => {
  const { project } = await terraformProject();
  const { said } = await project.expect(1, "validate", admin("joe", { attributes: "{ __proto__ = 1 }" }));
  expect(said).toContain("Choose another key");
});

test("long texts that start with a byte-order mark are planned, sent without it, and settle", async () => {
  const { sim, project } = await terraformProject();
  const long = "Keep out. ".repeat(30);
  project.write(`\uFEFF${long}`, "banner.txt");
  project.write(`\uFEFF${METADATA}`, "idp.xml");
  await project.apply(
    banner("notice", { banner: 'file("banner.txt")' }) +
      resource("idp_authentication", "sso", { idp_name: '"corp"', idp_metadata: 'file("idp.xml")', enabled: false }) +
      admin("joe", { attributes: '{ (file("banner.txt")) = [file("banner.txt")] }' }),
  );
  expect([sim.banner.banner, calls(sim, "CreateIdpConfiguration")[0].params.idpMetadata]).toEqual([long, METADATA]);
  expect(sim.admin("joe").attributes).toEqual({ [`\uFEFF${long}`]: [`\uFEFF${long}`] });
});
