import { admin, banner, many, MARK, settingsOf, simulator, usernames } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { byEngine, HOST, storyStack } from "../support/stack";

const targetTest = pulumiOnly(BECAUSE.ofTarget);

const addressOf = ({ endpoint, fingerprint }) => ({ endpoint, fingerprint });

async function fleet(config) {
  const { sim: east, stack } = await storyStack();
  const west = await simulator();
  const alias = { ...addressOf(east), endpoint: east.endpoint.replace("127.0.0.1", "localhost") };
  const clusters = { east: addressOf(east), west: { ...addressOf(west), ...config }, alias };
  await stack.configure({ endpoint: undefined, fingerprint: undefined, clusters });
  return { east, west, alias, stack };
}

const both = (target) => ({ joe: admin("joe", target), notice: banner("Keep out", target) });

targetTest("one username and one banner can be on each cluster, with the default credentials", async () => {
  const { east, west, stack } = await fleet();
  const { joe, notice } = both({ connection: addressOf(west) });
  await stack.given({ ...both({ cluster: "east" }), westJoe: joe, westNotice: notice });
  await stack.apply({ westJoe: joe, westNotice: notice });
  expect([usernames(east), east.banner.enabled]).toEqual([["admin"], false]);
  expect([usernames(west), west.banner.enabled]).toEqual([["admin", "joe"], true]);
});

targetTest("an unknown name lists the known ones", async () => {
  const { stack } = await fleet();
  expect(await stack.fails("preview", both({ cluster: "north" }))).toMatch(
    /Known clusters: ("(east|west|alias)"[,.] ?){3}/,
  );
});

targetTest.each(["cluster", "connection"])(
  "a move by %s creates there and removes here, after an offline preview",
  async (by) => {
    const { east, west, stack } = await fleet();
    west.addAdmin({ username: "local" });
    const [from, to] = by === "cluster" ? ["east", "west"] : [addressOf(east), addressOf(west)];
    await stack.given(both({ [by]: from }));
    east.clearLog();
    const preview = await stack.succeeds("preview", both({ [by]: to }));
    expect([...east.requests, ...west.requests]).toEqual([]);
    if (by === "cluster" || HOST === "plugin") expect(preview.changes).toEqual({ joe: "replace", notice: "replace" });
    else expect(preview.output).toContain("will create it there and remove it here");

    await stack.apply();
    expect([usernames(east), east.banner.banner]).toEqual([["admin"], ""]);
    expect([usernames(west), west.banner.banner]).toEqual([["admin", "joe", "local"], "Keep out"]);
    expect(stack.resource("joe").id).toBe("3");
  },
);

targetTest("new credentials, a new name or a new address for the same cluster replace nothing", async () => {
  const { east, alias, stack } = await fleet();
  east.addAdmin({ username: "svc", password: `${MARK}-svc`, access: ["administrator"] });
  await stack.given(both({ connection: settingsOf(east) }));
  east.clearLog();
  for (const target of [
    { connection: { ...addressOf(east), username: "svc", password: `${MARK}-svc` } },
    { connection: alias },
    { cluster: "east" },
    { cluster: "alias" },
  ]) {
    expect((await stack.apply(both(target))).changes).toEqual({ joe: "update", notice: "update" });
  }
  expect(east.writes).toEqual([]);
});

test("new credentials in the provider's settings replace nothing", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "svc", password: `${MARK}-svc`, access: ["administrator"] });
  await stack.given(both());
  sim.clearLog();
  await stack.configure({ username: "svc", password: `${MARK}-svc` });
  expect([(await stack.apply()).changes, sim.writes]).toEqual([{}, []]);
});

targetTest("without UUIDs, a new name at an address that shows the same certificate is refused", async () => {
  const { east, stack } = await fleet();
  east.addAdmin({ username: "svc", password: east.password, access: ["clusterAdmins"] });
  await stack.configure({ username: "svc" });
  await stack.given({ joe: admin("joe", { cluster: "east" }) });
  expect(await stack.fails("up", { joe: admin("joe", { cluster: "alias" }) })).toContain("reporting access");
  expect(east.writes).toHaveLength(1);
});

targetTest("a cluster that is down is waited for once, and the others' work is done meanwhile", async () => {
  const { east, west, stack } = await fleet({ retrySeconds: 2 });
  west.fail({ kind: "http", times: Infinity });
  const down = Object.entries(many(20, (name) => admin(name, { cluster: "west" })));
  const program = { ...Object.fromEntries(down), ...both({ cluster: "east" }) };
  expect(await stack.fails("up", program, { continueOnError: true, parallel: 32 })).toContain(
    `${west.endpoint} got HTTP 503`,
  );
  expect([usernames(east), east.banner.enabled]).toEqual([["admin", "joe"], true]);
  expect(west.requests.length).toBeLessThan(10);
  west.heal();
  await stack.apply();
  expect(west.admins()).toHaveLength(21);
});

test("without UUIDs, an account that is adopted at another address of its cluster is not deleted", async () => {
  const { sim: east, stack } = await storyStack();
  east.addAdmin({ username: "svc", password: east.password, access: ["clusterAdmins"] });
  await stack.configure({ username: "svc" });
  await stack.succeeds("up", { old: admin("joe", byEngine({ connection: addressOf(east) }, {})) });
  await stack.configure({ endpoint: east.endpoint.replace("127.0.0.1", "localhost"), fingerprint: east.fingerprint });
  expect(await stack.fails("up", { joe: admin("joe", {}, { import: "joe" }) })).toContain(
    byEngine("Not deleted", "moved {"),
  );
  expect(east.admin("joe")).toBeDefined();
});

targetTest.each([false, true])(
  "a second name that the preview takes for another cluster keeps the account, with deleteBeforeReplace %s",
  async (deleteBeforeReplace) => {
    const { sim, stack } = await storyStack();
    const named = (host) => ({ endpoint: sim.endpoint.replace("127.0.0.1", host), caCertificate: sim.caCertificate });
    await stack.configure({ clusters: { east: named("127.0.0.1"), alias: named("localhost") } });
    await stack.succeeds("up", { joe: admin("joe", { cluster: "east" }) });
    await stack.apply({ joe: admin("joe", { cluster: "alias", access: ["nodes"] }, { deleteBeforeReplace }) });
    expect(sim.admin("joe")).toMatchObject({ clusterAdminID: 2, access: ["nodes"] });
    await stack.destroy();
    expect(usernames(sim)).toEqual(["admin"]);
  },
);

test("a warning of drift names its cluster", async () => {
  const { sim: west, stack } = await storyStack();
  await stack.configure(
    byEngine({ endpoint: undefined, fingerprint: undefined, clusters: { west: addressOf(west) } }, {}),
  );
  await stack.succeeds("up", both(byEngine({ cluster: "west" }, {})));
  west.banner.enabled = false;
  expect((await stack.drift()).output).toContain(
    `the login banner was disabled. The cluster is ${byEngine('"west" at ', "")}${west.endpoint}.`,
  );
});
