// Pulumi asks a provider about no delete in a preview, so the review describes those from the engine's steps.
import { inTerminal } from "../../../dist/tools/servedProgram";
import { BACKUP } from "../../support/drift";
import {
  admin,
  allowlist,
  banner,
  MARK,
  monitor,
  secret,
  settingsOf,
  simulator,
  usernames,
} from "../../support/fixtures";
import { typeCommands } from "../../support/fleet";
import { declare } from "../../support/programs";
import { HOST, realStack } from "../../support/stack";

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
    lines: [
      "1 change to access: 1 medium.",
      `medium  plan   ${HOST === "plugin" ? "HERE" : "the default cluster"}: "joe" is removed.`,
    ],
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

const texts = ({ lines }) => lines.slice(1).map((line) => line.replace(/^\w+ +plan +/, ""));

test("an admin that becomes a get is no longer managed, and a get that stays one is no change", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe") });
  const program = { joe: { kind: "ClusterAdmin", args: {}, opts: { id: String(sim.admin("joe").clusterAdminID) } } };
  expect(texts(await stack.review(program))).toEqual(['HERE: "joe" is no longer managed, and stays as it is.']);
  await stack.succeeds("up");
  expect((await stack.review()).lines).toEqual(["No change to access."]);
  expect((await stack.review({})).lines).toEqual(["No change to access."]);
});

test("an admin stays if the resource in its deletedWith goes too, and the review needs the state to tell", async () => {
  const { sim, stack } = await realStack();
  const stays = admin("stays");
  await stack.succeeds("up", { stays, ann: admin("ann"), bob: admin("bob", {}, { deletedWith: "ann" }) });
  expect(texts(await stack.review({ stays, ann: admin("ann") }))).toEqual(['HERE: "bob" is removed.']);
  expect(texts(await stack.review({})).map((line) => line.replace(/.*: /, ""))).toEqual([
    '"ann" is removed.',
    '"bob" is no longer managed, and stays as it is.',
    '"stays" is removed.',
  ]);

  stack.engine.breakExport();
  expect(await stack.review({ stays })).toMatchObject({ code: 1, text: expect.stringContaining("deletedWith") });
  stack.engine.setEnv({ PULUMI_OPTION_VERSION: "" });
  await stack.succeeds("up");
  expect(usernames(sim).sort()).toEqual(["admin", "bob", "stays"]);
});

test("a delete that the apply will not carry out says so", async () => {
  const { stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), notice: banner("x") });
  const script = "pulumi preview --replace '**::notice'";
  expect(texts(await stack.review({ joseph: admin("joe"), notice: banner("x") }, { script }))).toEqual([
    'HERE: "joe" is added with "read".',
    'HERE: "joe" is removed, which the apply will refuse, because another resource declares it and cannot take it over.',
    "HERE: The login banner is changed.",
  ]);
});

test("two stacks that have the same names keep their own changes, and their clusters are told apart", async () => {
  const [{ stack }, west] = [await realStack({}, { name: "storage" }), await simulator()];
  const settings = Object.entries({ ...settingsOf(west), name: "storage" });
  const setUp = `cp Pulumi.dev.yaml Pulumi.west.yaml; export PULUMI_STACK=west; pulumi stack init west
    ${settings.map(([key, value]) => `pulumi config set ${key === "password" ? "--secret" : ""} element:${key} ${value}`).join("\n")}
    pulumi up --yes --skip-preview`;
  await stack.succeeds("up", { bob: admin("bob") });
  expect((await stack.review(stack.program, { script: setUp })).code).toBe(0);

  const { getStack } = await import("@pulumi/pulumi");
  const program = () =>
    declare(getStack() === "west" ? { ann: admin("ann") } : { ann: admin("ann"), bob: admin("bob") }, HOST);
  const script = "pulumi preview --stack dev && pulumi preview --stack west";
  expect(texts(await stack.review(program, { script }))).toEqual([
    'storage (dev), storage (west): "ann" is added with "read".',
    'storage (west): "bob" is removed.',
  ]);
});
