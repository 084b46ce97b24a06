import { admin, allowlist, MARK, secret } from "../../support/fixtures";
import { COMMANDS, commandsIn } from "../../support/fleet";
import { realStack } from "../../support/stack";

test("a secret endpoint is in no change and no error, and a name stands for it", async () => {
  const { sim, stack } = await realStack({}, { retrySeconds: 0 });
  const program = { joe: admin("joe") };
  const script = `pulumi config set --secret element:endpoint https://${sim.endpoint} && pulumi preview`;
  const added = '"joe" is added with "read".';
  expect((await stack.review(program, { script })).lines[1]).toBe(
    `medium  plan   a cluster whose name is secret: ${added}`,
  );
  await sim.stop();
  const { text } = await stack.review(program, { script: "pulumi config set element:name east && pulumi up --yes" });
  expect(text).toMatch(/Cannot reach \[secret\].*east: "joe" was to be added/s);
  expect(text).not.toContain("HERE");
});

test("a secret within a structured setting is hidden, and its neighbours are not", async () => {
  const { sim, stack } = await realStack({}, { retrySeconds: 0 });
  sim.fail({ kind: "reset", times: Infinity });
  const script = `set -e
    for name in east west; do
      pulumi config set --path element:clusters.$name.retrySeconds 0
      pulumi config set --path element:clusters.$name.insecure true
    done
    pulumi config set --path element:clusters.east.endpoint ${sim.endpoint}
    pulumi config set --path --secret element:clusters.west.endpoint localhost:${sim.endpoint.split(":")[1]}
    pulumi up --yes --continue-on-error`;
  const { text } = await stack.review(
    { joe: admin("joe", { cluster: "east" }), ann: admin("ann", { cluster: "west" }) },
    { script },
  );
  expect(text).toContain("Cannot reach HERE");
  expect(text.match(/Cannot reach \[secret\]/g)).toHaveLength(1);
  expect(text).not.toContain("localhost");
});

test("a secret name of a cluster is in no warning and no review", async () => {
  const { sim, stack } = await realStack();
  const name = `${MARK}-cluster`;
  await stack.configure({ clusters: { [name]: { endpoint: sim.endpoint, fingerprint: sim.fingerprint } } });
  sim.addAdmin({ username: "eve", access: ["read"] });
  await stack.engine.run("up", { only: allowlist([], { cluster: secret(name) }) }, {});
  // The helper fails if the mark shows in either output.
  const { text } = await stack.review({ only: allowlist([], { cluster: secret(name) }) }, { check: true });
  expect(text).toContain('"eve" was added');
});

test("a runner's command in a name stays text, in the review and in the engine's own output", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe") });
  sim.admin("joe").access = [COMMANDS];
  stack.engine.setEnv({ PULUMI_OPTION_DIFF: "true" });
  const { text, stderr } = await stack.review(stack.program, { check: true });
  expect([text, stderr]).toEqual([expect.stringContaining("add-mask"), expect.stringContaining("add-mask")]);
  expect(commandsIn(text + stderr)).toEqual([]);
});
