// The environment may still hold the variables of another cluster.
import { admin, banner, simulator, usernames } from "../support/fixtures";
import { envOf } from "../support/processes";
import { byEngine, HOST, storyStack } from "../support/stack";

const NO_CONFIG = { endpoint: undefined, username: undefined, password: undefined, fingerprint: undefined };
const REPAIR = { refresh: true, runProgram: true, continueOnError: true };

async function start() {
  const { sim, stack } = await storyStack({}, NO_CONFIG);
  stack.engine.setEnv(envOf(sim));
  await stack.succeeds("up", { joe: admin("joe") });
  return { sim, stack };
}

test("another cluster's variables fail the check and every write, until the move is made on purpose", async () => {
  const { sim, stack } = await start();
  const other = await simulator();
  stack.engine.setEnv(envOf(other));
  const refusal = byEngine(
    /ELEMENTSW_SERVER names .* is not the cluster .*pulumi config set element:endpoint/,
    /ELEMENTSW_SERVER names .* is not the cluster .*terraform state rm/,
  );
  const check = await stack.run("preview", { refresh: true, expectNoChanges: true });
  expect(check).toMatchObject({ ok: false, isDrift: false, output: expect.stringMatching(refusal) });
  expect(await stack.fails("destroy")).toMatch(refusal);
  const grown = { notice: banner("Keep out"), ann: admin("ann"), joe: admin("joe") };
  for (const flags of [{}, REPAIR]) expect(await stack.fails("up", grown, flags)).toMatch(refusal);
  expect(other.writes).toEqual([]);

  await stack.configure({ endpoint: other.endpoint });
  if (HOST === "terraform") await stack.engine.project.expect(0, "state rm element_cluster_admin.joe");
  await stack.apply(grown, REPAIR);
  expect([usernames(sim), usernames(other)]).toEqual([
    ["admin", "joe"],
    ["admin", "ann", "joe"],
  ]);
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
