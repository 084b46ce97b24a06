import * as pulumi from "@pulumi/pulumi";
import * as element from "pulumi-netapp-element";
import { admin, MARK, settingsOf, simulator, usernames } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("inputs, connections and lookups wait for other resources", async () => {
  const { sim, stack } = await realStack();
  const seen = {};
  const program = () => {
    const svc = new element.ClusterAdmin("svc", admin("svc", { access: ["administrator"] }).args);
    const later = (value) => svc.clusterAdminId.apply(() => value);
    const connection = { ...settingsOf(sim), username: svc.username, password: later(`${MARK}-svc`) };
    new element.ClusterAdmin("joe", {
      username: later("joe"),
      password: later(`${MARK}-joe`),
      access: ["read", later("volumes")],
      attributes: { madeBy: svc.clusterAdminId },
      acceptEula: later(true),
      connection,
    });
    new element.LoginBanner("notice", { banner: later("Hi"), connection: later(connection) });
    element.getCurrentClusterAdminOutput({ connection }).apply(({ username }) => (seen.current = username));
  };
  await stack.succeeds("preview", program);
  expect([sim.requests, seen]).toEqual([[], {}]);
  await stack.apply(program);
  expect(sim.admin("joe")).toMatchObject({ access: ["read", "volumes"], attributes: { madeBy: 2 } });
  expect(seen).toEqual({ current: "svc" });
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin"]);
});

test("get and the lookups read named clusters, and own nothing", async () => {
  const west = await simulator();
  west.addAdmin({ username: "ann", access: ["volumes"] });
  const { stack } = await realStack({}, { clusters: { west: settingsOf(west) } });
  const seen = {};
  await stack.apply(async () => {
    const ann = element.ClusterAdmin.get("ann", 2, { cluster: "west" });
    pulumi.all([ann.username, ann.access, ann.clusterAdminId]).apply((values) => (seen.ann = values));
    element.ClusterAdmin.get("root", "admin").clusterAdminId.apply((id) => (seen.root = id));
    element.ClusterAdmin.get("again", "2", { connection: settingsOf(west) });
    seen.count = (await element.getClusterAdmins({ cluster: "west" })).clusterAdmins.length;
  });
  expect(seen).toEqual({ ann: ["ann", ["volumes"], 2], root: 1, count: 2 });
  expect(await stack.fails("preview", () => void element.ClusterAdmin.get("x", "9"))).toContain(
    'no admin with the ID or username "9"',
  );
  await stack.destroy();
  expect(west.writes).toEqual([]);
});

test("a new address replaces nothing, and another cluster does", async () => {
  const { sim, stack } = await realStack();
  const west = await simulator();
  const at = (connection) => ({ joe: admin("joe", { connection }) });
  await stack.succeeds("up", at(settingsOf(sim)));
  const alias = { ...settingsOf(sim), endpoint: sim.endpoint.replace("127.0.0.1", "localhost") };
  expect((await stack.succeeds("up", at(alias))).changes).toEqual({ joe: "update" });
  await stack.apply(at(settingsOf(west)));
  expect([usernames(sim), usernames(west)]).toEqual([["admin"], ["admin", "joe"]]);
});
