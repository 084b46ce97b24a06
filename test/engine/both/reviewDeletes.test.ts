// Pulumi shows a provider no delete, so the review takes those from the engine.
import { inTerminal } from "../../../dist/tools/servedProgram";
import { BACKUP } from "../../support/drift";
import { admin, allowlist, banner, MARK, monitor, secret, settingsOf } from "../../support/fixtures";
import { typeCommands } from "../../support/fleet";
import { realStack } from "../../support/stack";

test("a review says what becomes of each object that leaves the program", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", {
    svc: admin("svc", { access: ["administrator"] }),
    kept: admin("kept", {}, { retainOnDelete: true }),
    hidden: admin("hidden", { username: secret(`${MARK}-name`) }),
    far: admin("far", { connection: secret(settingsOf(sim)) }),
    renamed: admin("old"),
    stays: admin("stays"),
    notice: banner("x"),
  });
  await stack.configure({ username: "svc", password: `${MARK}-svc` });
  const { lines } = await stack.review({ stays: admin("stays"), renamed: admin("new"), handedOver: banner("x") });
  expect(lines.slice(1).map((line) => line.replace(/.*HERE: /, ""))).toEqual([
    '"new" is added with "read".',
    '"far" is removed.',
    '"kept" is no longer managed, and stays as it is.',
    '"old" is removed.',
    '"svc" is removed, which the apply will refuse, because the provider logs in with it.',
    'A secret account of ClusterAdmin "hidden" is removed.',
    "The login banner is changed.",
  ]);
});

test("a program that has become empty starts no provider, and its deletes are listed all the same", async () => {
  const { stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe") });
  expect(await stack.review({})).toMatchObject({
    code: 0,
    lines: ["1 change to access: 1 medium.", 'medium  plan   the default cluster: "joe" is removed.'],
  });
});

test("the username and the access that one resource keeps secret stay out of what the allowlist and the monitor have found", async () => {
  const { sim, stack } = await realStack();
  const name = "Concealed";
  await stack.succeeds("up", {
    hidden: admin("hidden", { username: secret(name), access: secret(["read"]) }),
    only: allowlist([]),
    watch: monitor({ trustedUsers: ["admin"] }),
  });
  const asItself = { ...BACKUP, user: name.toLowerCase() };
  sim.callAs(asItself, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["administrator"] });
  sim.callAs(asItself, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["nodes"] });
  const { text } = await stack.review(stack.program, { check: true, flags: ["--format", "json"] });
  expect(JSON.parse(text).changes.map((change) => change.text)).toEqual([
    "[secret] got the access [secret].",
    "[secret] was added with [secret], and is not on the allowlist.",
    'A secret account of ClusterAdmin "hidden" gained secret access.',
    'A secret account of ClusterAdmin "hidden" lost secret access.',
  ]);
  expect(text).not.toMatch(/concealed/i);
});

test("a script that runs the CLI twice loses none of the first run's deletes", async () => {
  const { stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), ann: admin("ann") });
  stack.engine.program = { ann: admin("ann") };
  const script = "npx pulumi-netapp-element review -- sh -ec 'pulumi preview; pulumi refresh --preview-only'";
  const { code, stdout } = await inTerminal(stack.engine.stack, ({ cwd, env }) => typeCommands(script, cwd, env));
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^1 change to access.*"joe" is removed/s)]);
});

test("a secret attribute hides no username that it happens to hold", async () => {
  const { stack } = await realStack();
  const { lines } = await stack.review({ joe: admin("joe", { attributes: secret({ owner: "joe", level: "read" }) }) });
  expect(lines[1]).toBe('medium  plan   HERE: "joe" is added with "read".');
});
