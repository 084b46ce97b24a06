import { setTimeout as sleep } from "node:timers/promises";
import { diagnosticsOf } from "../support/drift";
import {
  admin,
  banner,
  BOTH_WAYS,
  calls,
  directoryAdmin,
  idpAdmin,
  ldap,
  ldapOnCluster,
  many,
  MARK,
  usernames,
} from "../support/fixtures";
import { byEngine, storyStack } from "../support/stack";

const LOST = [
  { kind: "reset" },
  { kind: "error", name: "xDBOperationTimeout" },
  { kind: "http", status: 502 },
  { kind: "truncated" },
];
const EITHER_WAY = LOST.flatMap((fault) => [true, false].map((applied) => ({ ...fault, applied })));

test.each(EITHER_WAY)("every kind of write is finished after %j", async (fault) => {
  const { sim, stack } = await storyStack({ quirks: { reuseIds: true, errorStatus: fault.applied ? 500 : 200 } });
  const hit = (...methods) => methods.forEach((method) => sim.fail({ ...fault, method }));
  const program = (access) => ({
    ldap: ldap(),
    joe: admin("joe", { access }),
    ops: directoryAdmin("cn=ops", {}, { dependsOn: ["ldap"] }),
    notice: banner("Keep out"),
  });

  hit("AddClusterAdmin", "AddLdapClusterAdmin", "SetLoginBanner", "EnableLdapAuthentication");
  await stack.given(program(["read"]));
  expect(usernames(sim)).toEqual(["admin", "cn=ops", "joe"]);
  expect(stack.resource("joe").id).toBe(String(sim.admin("joe").clusterAdminID));
  expect(calls(sim, "AddClusterAdmin")).toHaveLength(fault.applied ? 1 : 2);

  hit("ModifyClusterAdmin");
  await stack.apply(program(["volumes"]));
  expect(sim.admin("joe").access).toEqual(["volumes"]);

  hit("RemoveClusterAdmin", "SetLoginBanner", "DisableLdapAuthentication");
  await stack.destroy();
  expect([usernames(sim), sim.banner.banner, sim.ldap]).toEqual([["admin"], "", undefined]);
});

test("a write that is applied and never answered is found after the timeout", async () => {
  const { sim, stack } = await storyStack({}, { timeoutSeconds: 2 });
  sim.fail({ kind: "hang", method: "AddClusterAdmin", applied: true });
  await stack.apply({ joe: admin("joe") });
  expect(calls(sim, "AddClusterAdmin")).toHaveLength(1);
});

test("the management address moving is ridden out", async () => {
  let back;
  const onRequest = ({ method }) => {
    if (method === "AddClusterAdmin")
      back ??= sim
        .stop()
        .then(() => sleep(700))
        .then(() => sim.restart());
  };
  // While the simulator is away, any other test could take its port on 127.0.0.1.
  const { sim, stack } = await storyStack({ onRequest, host: "127.0.0.2" });
  await stack.apply(many(10, admin));
  expect(sim.admins()).toHaveLength(11);
});

test.each(BOTH_WAYS)(
  "an account that someone else makes meanwhile is not taken for ours, with %s",
  async (_, quirks) => {
    const onRequest = ({ method }) => {
      if (method === "AddClusterAdmin" && !sim.admin("joe"))
        sim.addAdmin({ username: "joe", password: `${MARK}-theirs` });
    };
    const { sim, stack } = await storyStack({ quirks, onRequest });
    sim.fail({ kind: "reset", method: "AddClusterAdmin", applied: true });
    expect(await stack.fails("up", { joe: admin("joe") })).toContain('already has an admin "joe"');
    expect([stack.resource("joe"), sim.admin("joe").password]).toEqual([undefined, `${MARK}-theirs`]);
  },
);

test("a removal whose reply is lost is not resent to an ID that has been reused", async () => {
  const onRequest = ({ method }) => {
    if (calls(sim, "RemoveClusterAdmin").length > 0 && method && !sim.admin("joe") && !sim.admin("newcomer")) {
      sim.addAdmin({ username: "newcomer" });
    }
  };
  const { sim, stack } = await storyStack({ quirks: { reuseIds: true }, onRequest });
  await stack.given({ joe: admin("joe") });
  sim.fail({ kind: "reset", method: "RemoveClusterAdmin", applied: true });
  await stack.destroy();
  expect(sim.admin("newcomer").clusterAdminID).toBe(2);
});

test("an account that was made is in state even though the run then fails", async () => {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
  sim.fail({ kind: "reset", method: "ListClusterAdmins", skip: 1 });
  expect(await stack.fails("up", { joe: admin("joe") })).toContain("Cannot reach");
  expect(stack.resource("joe").id).toBe("2");
  await stack.apply();
  // Terraform has tainted the resource, and so replaces the account.
  expect(sim.writes).toHaveLength(byEngine(1, 3));
});

test.each([
  { kind: "reset", times: Infinity },
  { kind: "error", name: "xSomethingNew" },
  { kind: "http", status: 200, body: "<html>Sign in</html>" },
  { kind: "http", status: 404 },
  { kind: "ignored" },
])("a listing that fails with %j leaves state alone", async (fault) => {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0.2 });
  await stack.given({ joe: admin("joe") });
  const before = JSON.stringify(stack.resource("joe").outputs);
  sim.fail({ ...fault, method: "ListClusterAdmins" });
  expect(await stack.fails("refresh")).toContain(sim.endpoint);
  expect(JSON.stringify(stack.resource("joe").outputs)).toBe(before);
});

test("a password probe that fails is an error, and not drift", async () => {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
  await stack.given({ joe: admin("joe") });
  sim.fail({ kind: "http", method: "GetAPI", skip: 1 });
  expect(await stack.fails("refresh")).toContain("HTTP 503");
  await stack.settled();
});

test("a refused update or delete is an error, and the next up tries again", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe") });
  for (const [method, program] of [
    ["ModifyClusterAdmin", { joe: admin("joe", { access: ["volumes"] }) }],
    ["RemoveClusterAdmin", {}],
  ]) {
    sim.fail({ kind: "error", name: "xAPINotPermitted", method });
    const { access } = stack.resource("joe").outputs;
    expect(await stack.fails("up", program)).toContain("xAPINotPermitted");
    expect(stack.resource("joe").outputs.access).toEqual(access);
    await stack.apply();
  }
  expect(usernames(sim)).toEqual(["admin"]);
});

test("after an update of unknown fate, going back to the old program restores the cluster", async () => {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
  const old = { joe: admin("joe") };
  await stack.given(old);
  sim.fail({ kind: "reset", method: "ModifyClusterAdmin", applied: true });
  await stack.fails("up", { joe: admin("joe", { access: ["administrator"], password: `${MARK}-new` }) });
  await stack.apply(old);
  expect(sim.admin("joe")).toMatchObject({ access: ["read"], password: `${MARK}-joe` });
});

test("where attributes are merged, removing a key fails with the way out, which works", async () => {
  const { sim, stack } = await storyStack({ quirks: { attributeUpdates: "merge" } });
  await stack.given({ joe: admin("joe", { attributes: { a: 1 } }) });
  await stack.apply({ joe: admin("joe", { attributes: { a: 2, b: 2 } }) });
  const program = { joe: admin("joe", { attributes: { a: 3 } }, { deleteBeforeReplace: true }) };
  for (let run = 0; run < 2; run++)
    expect(await stack.fails("up", program)).toContain('merges attributes, so "b" cannot');
  expect(stack.resource("joe").outputs.attributes).toEqual({ a: 3, b: 2 });
  await stack.apply(program, { replace: ["joe"] });
  expect(sim.admin("joe").attributes).toEqual({ a: 3 });
});

test("a write that is accepted and not carried out is an error", async () => {
  const { sim, stack } = await storyStack();
  const ignoring = (method, program, options) => {
    sim.fail({ kind: "ignored", method });
    return stack.fails("up", program, options);
  };
  sim.ldap = ldapOnCluster();
  expect(await ignoring("AddLdapClusterAdmin", { ops: directoryAdmin("cn=ops") })).toContain("does not list it");
  await stack.apply({ joe: admin("joe") });
  expect(await ignoring("ModifyClusterAdmin", { joe: admin("joe", { access: ["nodes"] }) })).toContain(
    'access is now ["read"]',
  );
  await stack.apply();
  sim.admin("joe").password = `${MARK}-reset`;
  expect(await ignoring("ModifyClusterAdmin", stack.program, { refresh: true })).toContain("does not let it log in");
  expect(await ignoring("RemoveClusterAdmin", {})).toContain("still lists it");
});

test("passwords that the cluster echoes stay out of the output", async () => {
  const { sim, stack } = await storyStack();
  const header = Buffer.from(`admin:${sim.password}`).toString("base64");
  sim.fail({
    kind: "error",
    name: "xInvalidParameter",
    message: `bad ${MARK}-joe, Basic ${header}`,
    method: "AddClusterAdmin",
  });
  expect(await stack.fails("up", { joe: admin("joe") })).toContain("bad [secret], Basic [secret]");
});

test("retries are announced, once for each cause", async () => {
  const { sim, stack } = await storyStack();
  sim.fail({ kind: "error", name: "xNotPrimary", method: "ListClusterAdmins", times: 2 });
  const { output } = await stack.succeeds("up", { joe: admin("joe") });
  const notices = diagnosticsOf(output).match(/answered xNotPrimary\. Retrying for up to 60 s/g);
  expect(notices).toHaveLength(1);
});

test.each([
  ["email=Joe", "lowered", idpAdmin, "email=joe"],
  ["email=Joe", "exact", idpAdmin, "email=Joe"],
  ["Joe", "lowered", admin, "joe"],
])(
  "the admin %s is not lost if its read-back fails, where names are %s",
  async (name, usernameCase, declare, storedAs) => {
    const { sim, stack } = await storyStack({ quirks: { usernameCase } });
    sim.fail({ kind: "error", name: "xInternalError", method: "ListClusterAdmins", skip: 1 });
    await stack.fails("up", { joe: declare(name) });
    expect((await stack.repair()).output).not.toContain("was removed");
    expect(usernames(sim)).toEqual(["admin", storedAs]);
  },
);
