import {
  admin,
  allowlist,
  banner,
  BOTH_WAYS,
  idp,
  ldap,
  ldapOnCluster,
  MARK,
  METADATA,
  usernames,
} from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { FIELD, importOf, WARNING } from "../support/spellings";
import { byEngine, HOST, storyStack } from "../support/stack";

/** The engine shows a plugin's imports itself, as Terraform does. For a dynamic resource, the provider has to say what happened. */
const byHost = (dynamic, plugin) => (HOST === "dynamic" ? dynamic : plugin);

async function withJoe(options) {
  const { sim, stack } = await storyStack(options);
  const joe = sim.addAdmin({ username: "Joe", password: `${MARK}-theirs`, access: ["volumes"] });
  return { sim, stack, joe };
}

/** Joe as `withJoe` has him. */
const asHeIs = (opts, args) => admin("Joe", { access: ["volumes"], password: `${MARK}-theirs`, ...args }, opts);

describe.each(BOTH_WAYS)("with %s", (_, quirks) => {
  test.each(["2", "Joe"])(
    "import %j keeps the ID, and changes the account only where a plan can show that",
    async (id) => {
      const { sim, stack, joe } = await withJoe({ quirks });
      const program = { joe: admin("Joe", {}, { import: id }) };
      if (HOST === "dynamic") {
        expect(await stack.fails("up", program)).toMatch(
          /differ in access \(the cluster has \["volumes"\]\), password .* as it is, without password, and run/,
        );
        await stack.given({ joe: asHeIs({ import: id }, { password: undefined }) });
        expect(sim.writes).toEqual([]);
      }
      const { output } = await stack.apply(program);
      expect(output).toMatch(
        byHost(
          "will be locked out",
          byEngine(/imported.*updated .*\+password~access/s, /1 imported, 0 added, 1 changed/),
        ),
      );
      expect(joe).toMatchObject({ access: ["read"], password: `${MARK}-Joe` });
      expect(stack.resource("joe").id).toBe("2");
      sim.clearLog();
      expect((await stack.apply({ joe: admin("Joe") })).changes).toEqual({});
      expect(sim.writes).toEqual([]);
    },
  );

  test("without the option, an existing username is an error that names it", async () => {
    const { stack, joe } = await withJoe({ quirks });
    expect(await stack.fails("up", { joe: admin("Joe") })).toContain(importOf(2));
    expect([joe.access, stack.resource("joe")]).toEqual([["volumes"], undefined]);
  });

  pulumiOnly(BECAUSE.ofRename)("renaming an imported resource never deletes the account", async () => {
    const { sim, stack } = await withJoe({ quirks });
    await stack.given({ old: asHeIs({ import: "2" }) });
    await stack.apply({ renamed: asHeIs({ import: "2" }) });
    expect(sim.admin("Joe").clusterAdminID).toBe(2);
    await stack.destroy();
    expect(usernames(sim)).toEqual(["admin"]);
  });
});

test.each([undefined, `${MARK}-theirs`])(
  "adopting as it is, with the password %s, makes no write",
  async (password) => {
    const { sim, stack } = await withJoe();
    const { output } = await stack.apply({ joe: admin("Joe", { password, access: ["volumes"] }, { import: "Joe" }) });
    expect(output).toContain(byHost("changed nothing", "1 imported"));
    expect(sim.writes).toEqual([]);
  },
);

test.each([
  [admin("ann", {}, { import: "2" }), byHost('that is "Joe", and this resource declares "ann"', "differ in username")],
  [admin("ann", {}, { import: "9" }), "To create the account"],
  [
    admin("Joe", { authMethod: "Ldap", password: undefined }, { import: "2" }),
    byHost('its authMethod is "Cluster"', `differ in ${FIELD.authMethod}`),
  ],
  [allowlist([], {}, { import: "x" }), "nothing to adopt"],
])("a wrong import changes nothing (%#)", async (resource, message) => {
  const { sim, stack } = await withJoe();
  expect(await stack.fails("up", { resource })).toContain(message);
  expect(sim.writes).toEqual([]);
});

test("a deleted account is repaired and replaced, and only the plugin needs the option taken out to replace it", async () => {
  const { sim, stack } = await withJoe();
  await stack.given({ joe: asHeIs({ import: "2" }) });
  sim.removeAdmin("Joe");
  await stack.drift();
  await stack.repair();
  expect(usernames(sim)).toEqual(["Joe", "admin"]);
  await stack.apply({ joe: admin("joseph", {}, byHost(stack.program.joe.opts, {})) });
  expect(usernames(sim)).toEqual(["admin", "joseph"]);
});

test("the primary admin's password is managed, its access is refused, and it outlives its resource", async () => {
  const { sim, stack } = await storyStack({}, { username: "svc", password: `${MARK}-svc` });
  sim.addAdmin({ username: "svc", password: `${MARK}-svc`, access: ["administrator"] });
  const root = (access, password = `${MARK}-new`) => ({ root: admin("admin", { access, password }, { import: "1" }) });
  await stack.given(root(["administrator"], sim.password));
  await stack.given(root(["administrator"]));
  expect(await stack.fails("up", root(["read"]))).toContain("is the primary admin, whose access");
  expect((await stack.destroy()).output).toMatch(new RegExp(`${WARNING} .*primary admin, which cannot be removed`));
  expect(sim.admin("admin")).toMatchObject({ access: ["administrator"], password: `${MARK}-new` });
});

test("an import option that was added to a managed account does not stand in the way of its repair", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { joe: admin("joe") });
  await stack.succeeds("up", { joe: admin("joe", {}, { import: "2" }) });
  sim.removeAdmin("joe");
  if (HOST !== "dynamic") stack.program = { joe: admin("joe") };
  await stack.repair();
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("another import option for the same object never deletes it", async () => {
  const { sim, stack } = await withJoe();
  sim.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  sim.ldap = ldapOnCluster();
  sim.banner = { banner: "Keep out", enabled: true };
  const program = (joe, notice, directory, sso) => ({
    joe: asHeIs({ import: joe }),
    notice: banner("Keep out", {}, { import: notice }),
    directory: ldap({ searchBindPassword: undefined }, { import: directory }),
    sso: idp({ enabled: false }, { import: sso }),
  });
  await stack.succeeds("up", program("Joe", "banner", "ldap", "corp"));
  await stack.apply(program("2", "login-banner", "LDAP", sim.idpConfigurations[0].idpConfigurationID));
  expect(sim.writes.filter(({ method }) => /^(Remove|Delete|Disable)/.test(method))).toEqual([]);
  expect([sim.admin("Joe").clusterAdminID, sim.banner.banner]).toEqual([2, "Keep out"]);
});

test("a replacement that deletes first is refused for an adopted account that could not be made again", async () => {
  const { sim, stack } = await withJoe();
  const joe = asHeIs({ import: "2", deleteBeforeReplace: true }, { password: undefined });
  await stack.succeeds("up", { joe });
  expect(await stack.fails("up", { joe }, { replace: ["joe"] })).toMatch(
    new RegExp(`${FIELD.password} is needed|may not be replaced`),
  );
  expect(sim.admin("Joe").clusterAdminID).toBe(2);
});

test("an integer beyond 2^53 is adopted and kept where the cluster has it, and is never written rounded", async () => {
  const { sim, stack, joe } = await withJoe();
  const program = (attributes) => ({
    joe: admin("Joe", { attributes, access: ["volumes"], password: `${MARK}-theirs` }, { import: "2" }),
  });
  joe.attributes = { id: 9007199254740993n };
  await stack.given(program({ id: 2 ** 53 }));
  await stack.apply(program({ id: 2 ** 53, team: "b" }), { refresh: true });
  expect(joe.attributes).toEqual({ id: 9007199254740993n, team: "b" });
  sim.removeAdmin("Joe");
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain("Write it as text");
  await stack.apply(program({ id: "9007199254740993" }), { refresh: true });
  expect(sim.admin("Joe").attributes).toEqual({ id: "9007199254740993" });
});

describe("a first password for an account that was adopted without one", () => {
  const joe = (password, attributes) => ({
    joe: admin("Joe", { password, attributes, access: ["volumes"], endSessions: true }, { import: "Joe" }),
  });

  async function adopted() {
    const story = await withJoe();
    await story.stack.given(joe(undefined));
    await story.stack.given(joe(undefined, { team: "db" }));
    story.sim.clearLog();
    return story;
  }

  test("is not written if the account accepts it already", async () => {
    const { sim, stack } = await adopted();
    await stack.apply(joe(`${MARK}-theirs`, { team: "db" }));
    expect(sim.writes).toEqual([]);
  });

  test("is otherwise set, and the plan says what that locks out", async () => {
    const { stack, joe: account } = await adopted();
    const { output } = await stack.succeeds("preview", joe(`${MARK}-new`, { team: "db" }));
    expect(output).toContain("whatever logs in with another one will be locked out");
    await stack.apply();
    expect(account.password).toBe(`${MARK}-new`);
  });
});
