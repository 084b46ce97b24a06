// An update writes only what its plan showed, and leaves alone whatever else has changed on the cluster.
import { admin, banner, idp, idpAdmin, ldap, MARK } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { turnOn } from "../support/signOn";
import { byEngine, storyStack } from "../support/stack";

const sent = (sim) => sim.writes.map(({ params }) => params);

test.each([
  ["under ignoreChanges", { ignoreChanges: ["access"] }],
  ["without a refresh", {}],
])("a new password does not grant again what was revoked by hand, %s", async (_, opts) => {
  const { sim, stack } = await storyStack();
  const program = (password) => ({ joe: admin("joe", { access: ["administrator"], password }, opts) });
  await stack.succeeds("up", program(`${MARK}-old`));
  sim.admin("joe").access = ["read"];
  sim.clearLog();
  await stack.succeeds("up", program(`${MARK}-new`));
  expect(sent(sim)).toEqual([{ clusterAdminID: 2, password: `${MARK}-new` }, { clusterAdminID: 2 }]);
  if (opts.ignoreChanges) await stack.settled();
  else expect((await stack.drift()).output).toContain('it gained "read". It lost "administrator"');
});

test("without a refresh, a password that was reset is left alone by Pulumi, and shown and sent by Terraform if it has no version", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { joe: admin("joe") });
  sim.admin("joe").password = `${MARK}-theirs`;
  const { diffs } = await stack.succeeds("preview", { joe: admin("joe", { access: ["nodes"] }) });
  expect(diffs).toEqual({ joe: byEngine(["access"], ["access", "password"]) });
  await stack.succeeds("up");
  expect(sim.admin("joe").password).toBe(byEngine(`${MARK}-theirs`, `${MARK}-joe`));
});

test("the retry of a failed update writes no more than the first try", async () => {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
  await stack.succeeds("up", { joe: admin("joe", { access: ["administrator"] }) });
  sim.admin("joe").access = ["read"];
  sim.fail({ kind: "reset", method: "ModifyClusterAdmin" });
  await stack.fails("up", { joe: admin("joe", { access: ["administrator"], attributes: { a: 1 } }) });
  await stack.succeeds("up");
  expect(sim.admin("joe")).toMatchObject({ access: ["read"], attributes: { a: 1 } });
});

pulumiOnly(BECAUSE.ofIgnoredKey)("another tool's attributes are written back exactly as they were", async () => {
  const { sim, stack } = await storyStack();
  const program = (team) => ({ joe: admin("joe", { attributes: { team } }, { ignoreChanges: ["attributes.seen"] }) });
  await stack.succeeds("up", program("a"));
  const seen = { id: 9007199254740993n, ids: [-9007199254740995n], text: "9007199254740993" };
  Object.defineProperty(seen, "__proto__", { value: 1, enumerable: true });
  sim.admin("joe").attributes.seen = seen;

  await stack.succeeds("up", program("b"));
  await stack.apply(program("c"), { refresh: true });
  const { attributes } = sim.admin("joe");
  expect([attributes.team, Object.entries(attributes.seen)]).toEqual(["c", Object.entries(seen)]);
});

pulumiOnly(BECAUSE.ofIgnoredKey)(
  "an ignored key stays although the program has no attributes, and is not reported as drift",
  async () => {
    const { sim, stack } = await storyStack();
    const program = (access) => ({ joe: admin("joe", { access }, { ignoreChanges: ["attributes.seen"] }) });
    await stack.succeeds("up", program(["read"]));
    sim.admin("joe").attributes = { seen: "today" };
    expect((await stack.apply(program(["volumes"]), { refresh: true })).output).not.toContain("warning");
    expect(sim.admin("joe")).toMatchObject({ access: ["volumes"], attributes: { seen: "today" } });
  },
);

test("an import leaves ignored properties as the cluster has them", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "joe", password: `${MARK}-theirs`, access: ["volumes"] });
  await stack.apply({ joe: admin("joe", {}, { import: "2", ignoreChanges: ["access", "password"] }) });
  expect(sim.writes).toEqual([]);
});

test("the banner, LDAP and single sign-on keep what was changed by hand in other properties", async () => {
  const { sim, stack } = await storyStack();
  const program = (text) => ({
    notice: banner(text),
    ldap: ldap({ userSearchBaseDn: `ou=${text}` }),
    owners: idpAdmin("group=owners", { access: ["administrator"] }),
    sso: idp({ idpName: text }, { dependsOn: ["owners"] }),
  });
  await turnOn(stack, program("one"));
  sim.banner.enabled = false;
  Object.assign(sim.ldap, { userSearchFilter: "(cn=%USERNAME%)", groupSearchBaseDN: "ou=groups" });
  Object.assign(sim.idpConfigurations[0], { enabled: false, idpMetadata: "<Theirs/>" });

  await stack.succeeds("up", program("two"));
  expect(sim.banner).toEqual({ banner: "two", enabled: false });
  expect(sim.ldap).toMatchObject({
    userSearchBaseDN: "ou=two",
    userSearchFilter: "(cn=%USERNAME%)",
    groupSearchBaseDN: "ou=groups",
  });
  expect(sim.idpConfigurations).toMatchObject([{ idpName: "two", enabled: false, idpMetadata: "<Theirs/>" }]);
});

test.each([
  ["a server was added", (sim) => sim.ldap.serverURIs.push("ldap://rogue.example.com"), "bind password was not sent"],
  ["LDAP was turned off", (sim) => (sim.ldap = undefined), "LDAP has been turned off"],
])("an LDAP update stops if %s behind its back, and its advice works", async (_, tamper, message) => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { ldap: ldap() });
  tamper(sim);
  sim.clearLog();
  expect(await stack.fails("up", { ldap: ldap({ userSearchBaseDn: "dc=new" }) })).toMatch(
    new RegExp(`${message}.*${byEngine("pulumi up --refresh", "terraform apply")}`),
  );
  expect(sim.writes).toEqual([]);
  await stack.apply(stack.program, { refresh: true, runProgram: true });
  expect(sim.ldap).toMatchObject({ serverURIs: ["ldaps://ldap.example.com"], userSearchBaseDN: "dc=new" });
});
