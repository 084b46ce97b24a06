// The ways in which an apply could delete what the configuration still declares.
import { existsSync, readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ldapOnCluster, METADATA, simulator, usernames } from "../../support/fixtures";
import {
  admin,
  adopt,
  alias,
  APPLY,
  banner,
  ldap,
  moved,
  refused,
  resource,
  terraformProject,
} from "../../support/hcl";
import { CLIS } from "../../support/terraformProject";

describe.each(CLIS)("under %s", (cli) => {
  test("a rename fails the plan, through an import too, until it has a moved block", async () => {
    const scene = await terraformProject(cli);
    const { sim, project } = scene;
    await project.expect(0, APPLY, banner("old") + admin("old"));
    await refused(scene, banner("new") + admin("old"));
    await refused(scene, banner("old") + admin("new") + adopt("cluster_admin.new", "joe"));
    await project.apply(
      banner("new") +
        admin("new") +
        moved("login_banner.old", "login_banner.new") +
        moved("cluster_admin.old", "cluster_admin.new"),
    );
    expect(sim.writes).toEqual([]);
    await project.expect(0, "destroy -auto-approve");
    expect([usernames(sim), sim.banner.banner]).toEqual([["admin"], ""]);

    for (let tries = 0; tries < 100 && readdirSync(project.temporary).length > 0; tries++) await sleep(100);
    expect(readdirSync(project.temporary)).toEqual([]);
  });

  test("a rename across aliases fails too, even if one's process starts after the other's has ended", async () => {
    const scene = await terraformProject(cli);
    const { sim, project } = scene;
    const byName = { endpoint: sim.endpoint.replace("127.0.0.1", "localhost"), fingerprint: sim.fingerprint };
    const providers = `${alias("a", sim) + alias("same", sim) + alias("named", byName)}
      data "element_login_banner" "first" { provider = element.a }
      ${alias("late", sim, "timeout_seconds = 30 + length(data.element_login_banner.first.banner)")}`;
    await project.expect(0, APPLY, providers + banner("old", { provider: "element.a" }));
    for (const other of ["same", "named", "late"])
      await refused(scene, providers + banner("new", { provider: `element.${other}` }));
  });

  test("a create that fails part-way is finished, and never turns LDAP, sign-on or the banner off", async () => {
    const { sim, project } = await terraformProject(cli);
    project.write('provider "element" { retry_seconds = 0 }', "provider.tf");
    sim.addAdmin({ username: "group=owners", authMethod: "Idp", access: ["administrator"] });
    // A cluster's first configuration cannot be turned on as it is made.
    sim.callAs({ user: "admin" }, "CreateIdpConfiguration", {
      idpName: "spare",
      idpMetadata: METADATA.replace(/entityID="/, "$&spare-"),
    });
    const sso = resource("idp_authentication", "sso", {
      idp_name: '"corp"',
      idp_metadata: JSON.stringify(METADATA),
      enabled: true,
    });
    let configuration = "";
    for (const [name, block, fault] of [
      ["ldap", ldap("ldap"), { method: "GetLdapConfiguration", skip: 1 }],
      ["notice", banner("notice"), { method: "SetLoginBanner", applied: true }],
      ["sso", sso, { method: "EnableIdpAuthentication", applied: true }],
    ]) {
      sim.fail({ kind: "reset", ...fault });
      await project.expect(1, APPLY, (configuration += block));
      expect(project.instances().filter(({ status }) => status === "tainted")).toMatchObject([{ name }]);
      sim.clearLog();
      await project.apply();
      expect(sim.writes.filter(({ method }) => method !== "EnableLdapAuthentication")).toEqual([]);
    }
    expect([sim.ldap.serverURIs, sim.banner.banner, sim.idpConfigurations[1].enabled]).toEqual([
      ldapOnCluster().serverURIs,
      "Keep out",
      true,
    ]);
  });
});

test("a list under count that loses its first entry fails the plan, and one that loses its last does not", async () => {
  const scene = await terraformProject();
  const list = (...names) => admin("all", { count: names.length, username: `${JSON.stringify(names)}[count.index]` });
  await scene.project.expect(0, APPLY, list("ann", "bob", "joe"));
  await refused(scene, list("bob", "joe"), /still declares.*use for_each/);
  await scene.project.apply(list("ann", "bob"));
  expect(usernames(scene.sim)).toEqual(["admin", "ann", "bob"]);
});

test("an allowlist that would remove a declared admin fails the plan", async () => {
  const scene = await terraformProject();
  const configuration =
    admin("joe") + resource("cluster_admin_allowlist", "only", { usernames: "[]", remove_unlisted: true });
  await scene.project.expect(0, APPLY, configuration);
  await refused(scene, configuration, /would delete the admin "joe".*Add the name to the allowlist's usernames/);
});

test("one name can leave one cluster and come to another in one apply", async () => {
  const { sim, project } = await terraformProject();
  const west = await simulator();
  const providers = alias("east", sim) + alias("west", west);
  await project.expect(0, APPLY, providers + admin("east", { provider: "element.east" }));
  await project.apply(providers + admin("west", { provider: "element.west" }));
  expect([usernames(sim), usernames(west)]).toEqual([["admin"], ["admin", "joe"]]);
});

test("create_before_destroy keeps a banner, makes a new name first, and fails harmlessly for the same name", async () => {
  const { sim, project } = await terraformProject();
  const first = "lifecycle { create_before_destroy = true }";
  const configuration = (username) => banner("notice", {}, first) + admin("joe", { username }, first);
  await project.expect(0, APPLY, configuration('"joe"'));
  sim.clearLog();
  await project.apply(configuration('"joseph"'), "-replace=element_login_banner.notice");
  expect((await project.expect(1, `${APPLY} -replace=element_cluster_admin.joe`)).said).toContain(
    "take out create_before_destroy",
  );
  expect(sim.writes.map(({ method }) => method)).toEqual(["AddClusterAdmin", "RemoveClusterAdmin"]);
});

test("a resource that is tainted can be destroyed, and one that is removed is forgotten", async () => {
  const { sim, project } = await terraformProject();
  await project.expect(0, APPLY, admin("joe") + banner("notice"));
  await project.apply(
    `${admin("joe")}removed {\n from = element_login_banner.notice\n lifecycle { destroy = false }\n}\n`,
  );
  await project.expect(0, "taint element_cluster_admin.joe");
  await project.expect(0, "destroy -auto-approve");
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin"], "Keep out"]);
});

test("ten aliases apply side by side, and no process takes away the files that the others use", async () => {
  const folders = new Set();
  const onRequest = ({ method }) => {
    if (method !== "SetLoginBanner") return;
    for (const name of readdirSync(project.temporary)) if (name.startsWith("element-claims-")) folders.add(name);
  };
  const { project } = await terraformProject();
  const sims = await Promise.all(Array.from({ length: 10 }, () => simulator({ onRequest })));
  const blocks = sims.map((sim, n) => alias(`c${n}`, sim) + banner(`c${n}`, { provider: `element.c${n}` }));
  const removed = [];
  const watcher = watch(project.temporary, (_, name) => {
    const isGone = name.startsWith("element-claims-") && !existsSync(join(project.temporary, name));
    if (isGone && sims.some((sim) => sim.banner.banner === "")) removed.push(name);
  });
  const { said } = await project.expect(0, APPLY, blocks.join("")).finally(() => watcher.close());
  expect([said, removed, folders.size]).toEqual(["", [], 2]);
  expect(sims.map((sim) => sim.banner.banner)).toEqual(Array(10).fill("Keep out"));
});
