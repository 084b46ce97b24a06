import { BACKUP } from "../support/drift";
import { admin, allowlist, banner, idp, ldap, monitor, settingsOf, simulator } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { storyStack } from "../support/stack";

const targetTest = pulumiOnly(BECAUSE.ofTarget);

const everyKind = (target) => ({
  joe: admin("joe", target),
  notice: banner("Keep out", target),
  directory: ldap(target),
  sso: idp({ enabled: false, ...target }),
  listed: allowlist(["admin", "joe"], target),
  watch: monitor({ trustedUsers: ["admin"], ...target }),
});

test("warnings call a cluster by its name, and a new name changes nothing", async () => {
  const { sim, stack } = await storyStack({}, { name: "east" });
  const program = { ...everyKind(), joe: admin("joe", { access: ["administrator"] }) };
  expect((await stack.succeeds("up", program)).output).toContain('"administrator" on east');
  sim.clearLog();
  await stack.configure({ name: "Paris 2" });
  expect([(await stack.succeeds("up")).changes, sim.writes]).toEqual([{}, []]);

  sim.callAs(BACKUP, "SetLoginBanner", { enabled: false });
  const { output } = await stack.drift();
  expect(new Set(output.match(/The cluster is .*/g))).toEqual(
    new Set([`The cluster is "Paris 2" at ${sim.endpoint}.`]),
  );
});

test("a new monitor names the cluster of the changes that it finds", async () => {
  const { sim, stack } = await storyStack({}, { name: "east" });
  sim.callAs(BACKUP, "SetLoginBanner", { banner: "Hello" });
  const { output } = await stack.succeeds("up", { watch: monitor() });
  expect(output).toContain(`The cluster is "east" at ${sim.endpoint}.`);
});

targetTest("a new name in a connection is saved, writes nothing and does not look like a move", async () => {
  const { sim, stack } = await storyStack({}, { name: "default" });
  const named = (name) => everyKind({ connection: { ...settingsOf(sim), name } });
  await stack.succeeds("up", named(undefined));
  sim.clearLog();
  const { changes, output } = await stack.succeeds("preview", named("east"));
  expect([new Set(Object.values(changes)), sim.requests]).toEqual([new Set(["update"]), []]);
  expect(output).not.toMatch(/warning|another cluster|new address/);
  await stack.apply();
  expect(sim.writes).toEqual([]);
  sim.banner.enabled = false;
  expect((await stack.drift()).output).toContain(`The cluster is "east" at ${sim.endpoint}.`);
});

targetTest("of two clusters with one name, only the one that lost an account makes it again", async () => {
  const { sim: east, stack } = await storyStack();
  const west = await simulator();
  const on = (sim, args) => admin("joe", { connection: { ...settingsOf(sim), name: "lab" }, ...args });
  await stack.succeeds("up", { eastJoe: on(east) });
  east.callAs(BACKUP, "RemoveClusterAdmin", { clusterAdminID: 2 });
  const both = { eastJoe: on(east, { access: ["administrator"] }), westJoe: on(west, { access: ["administrator"] }) };
  const { output } = await stack.succeeds("up", both, { refresh: true });
  expect(output).toContain('"joe" gains "administrator" on lab');
  expect(output).toContain('"joe" is added with "administrator" on lab');
});
