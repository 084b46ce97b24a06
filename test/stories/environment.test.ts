// The environment may still hold the variables of another cluster, and the settings may have come to name one.
import { admin, banner, settingsOf, simulator, usernames } from "../support/fixtures";
import { envOf } from "../support/processes";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { byEngine, HOST, storyStack } from "../support/stack";

const NO_CONFIG = { endpoint: undefined, username: undefined, password: undefined, fingerprint: undefined };
const REPAIR = { refresh: true, runProgram: true, continueOnError: true };

async function start() {
  const { sim, stack } = await storyStack({}, NO_CONFIG);
  stack.engine.setEnv(envOf(sim));
  await stack.succeeds("up", { joe: admin("joe") });
  return { sim, stack };
}

async function allowMove(stack, { endpoint }) {
  if (HOST === "terraform") await stack.engine.project.expect(0, "state rm element_cluster_admin.joe");
  else stack.engine.setEnv({ PULUMI_ELEMENT_MOVE_TO: `192.0.2.10, ${endpoint}` });
}

test("another cluster's variables fail the check and every write, until the move is made on purpose", async () => {
  const { sim, stack } = await start();
  const other = await simulator();
  stack.engine.setEnv(envOf(other));
  const refusal = byEngine(
    /ELEMENTSW_SERVER names .* is not the cluster .*PULUMI_ELEMENT_MOVE_TO=/,
    /ELEMENTSW_SERVER names .* is not the cluster .*terraform state rm/,
  );
  const check = await stack.run("preview", { refresh: true, expectNoChanges: true });
  expect(check).toMatchObject({ ok: false, isDrift: false, output: expect.stringMatching(refusal) });
  expect(await stack.fails("destroy")).toMatch(refusal);
  const grown = { notice: banner("Keep out"), ann: admin("ann"), joe: admin("joe") };
  for (const flags of [{}, REPAIR]) expect(await stack.fails("up", grown, flags)).toMatch(refusal);
  expect(other.writes).toEqual([]);

  await allowMove(stack, other);
  await stack.apply(grown, REPAIR);
  expect([usernames(sim), usernames(other)]).toEqual([
    ["admin", "joe"],
    ["admin", "ann", "joe"],
  ]);
});

test("settings that name another cluster fail the repair and each create, until the move is made on purpose", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { joe: admin("joe") });
  const other = await simulator();
  await stack.configure(settingsOf(other));
  // The permission for one cluster is none for another.
  stack.engine.setEnv({ PULUMI_ELEMENT_MOVE_TO: "192.0.2.10" });
  const grown = { ann: admin("ann"), joe: admin("joe") };
  for (const flags of [REPAIR, {}]) {
    expect(await stack.fails("up", grown, flags)).toMatch(/endpoint names .* is not the cluster .* on purpose/);
  }
  expect(other.writes).toEqual([]);

  await allowMove(stack, other);
  await stack.apply(grown, REPAIR);
  expect([usernames(sim), usernames(other)]).toEqual([
    ["admin", "joe"],
    ["admin", "ann", "joe"],
  ]);
});

pulumiOnly(BECAUSE.ofTarget)("a named cluster that has come to be another fails, and the rest go on", async () => {
  const [east, other] = [await simulator(), await simulator()];
  const { sim, stack } = await storyStack({}, { clusters: { east: settingsOf(east) } });
  await stack.succeeds("up", { joe: admin("joe", { cluster: "east" }) });
  await stack.configure({ clusters: { east: settingsOf(other) } });
  const grown = { ...stack.program, ann: admin("ann", { cluster: "east" }), bob: admin("bob") };
  for (const flags of [REPAIR, { continueOnError: true }]) {
    expect(await stack.fails("up", grown, flags)).toContain("element:clusters.east.endpoint names");
  }
  expect([other.writes, usernames(sim)]).toEqual([[], ["admin", "bob"]]);

  await allowMove(stack, other);
  await stack.apply(grown, REPAIR);
  expect(usernames(other)).toEqual(["admin", "ann", "joe"]);
});

pulumiOnly(BECAUSE.ofExport)("a variable's endpoint gets no new resource while the state cannot be read", async () => {
  const { sim, stack } = await start();
  stack.engine.breakExport();
  const grown = { joe: admin("joe"), ann: admin("ann") };
  expect(await stack.fails("up", grown)).toMatch(/ELEMENTSW_SERVER may be left .* on the PATH.* set element:endpoint/);
  expect(usernames(sim)).toEqual(["admin", "joe"]);
  await stack.configure({ endpoint: sim.endpoint });
  await stack.succeeds("up", grown);
  expect(usernames(sim)).toEqual(["admin", "ann", "joe"]);
});

test("a variable may give the same cluster a new address, and a rebuilt cluster is filled again", async () => {
  const { sim, stack } = await start();
  stack.engine.setEnv({ ELEMENTSW_SERVER: sim.endpoint.replace("127.0.0.1", "localhost") });
  await stack.succeeds("up", { joe: admin("joe"), ann: admin("ann") }, REPAIR);
  sim.rebuild();
  await stack.repair();
  expect(usernames(sim)).toEqual(["admin", "ann", "joe"]);
});

test("another cluster's fingerprint is named as the cause, and loses to the stack's own CA", async () => {
  const { sim, stack } = await storyStack({}, { fingerprint: undefined });
  stack.engine.setEnv({ ELEMENTSW_FINGERPRINT: "A".repeat(64) });
  expect(await stack.fails("up", { joe: admin("joe") })).toContain("fingerprint came from ELEMENTSW_FINGERPRINT");
  await stack.configure({ caCertificate: sim.caCertificate });
  await stack.apply();
});
