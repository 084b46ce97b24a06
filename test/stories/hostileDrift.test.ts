// Nothing that someone does on the cluster may fail the check, or stop the repair of something else.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { UNKNOWN_MARKERS } from "../../provider/util/storableText";
import { BACKUP, BY_BACKUP, driftWarnings } from "../support/drift";
import { admin, allowlist, banner, ldap, ldapOnCluster, MARK, usernames } from "../support/fixtures";
import { ROOT } from "../support/processes";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { FIELD } from "../support/spellings";
import { storyStack } from "../support/stack";

test("text that Pulumi cannot carry, or would act on, is drift like any other", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", {
    joe: admin("joe"),
    ann: admin("ann", {}, { ignoreChanges: ["attributes"] }),
    notice: banner("Keep out"),
    only: allowlist(["joe", "ann"], { removeUnlisted: true }),
  });
  const texts = ["ends in \\", '\\"]', "*", "", "a.b[0]", "line\nbreak", "half \ud800", "\0", ...UNKNOWN_MARKERS];
  const attributes = {
    ...Object.fromEntries(texts.map((text) => [text, text])),
    deep: JSON.parse("[".repeat(110) + "]".repeat(110)),
  };
  Object.assign(sim.admin("joe"), { access: ["administrator"], attributes });
  sim.admin("ann").attributes = attributes;
  sim.banner.banner = texts[8];
  for (const username of texts.slice(6, 9)) sim.addAdmin({ username });

  await stack.drift({ diff: true });
  await stack.repair();
  expect([sim.admin("joe").access, sim.admin("joe").attributes]).toEqual([["read"], {}]);
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin", "ann", "joe"], "Keep out"]);
});

test.each([true, false])(
  "an adopted admin with no password that is deleted is drift until it has one, with the import option left in %s",
  async (keepsOption) => {
    const { sim, stack } = await storyStack();
    sim.addAdmin({ username: "joe" });
    const program = (password, opts = keepsOption && { import: "2" }) => ({
      joe: admin("joe", { password }, { protect: true, ...opts }),
    });
    await stack.succeeds("up", program(undefined, { import: "2" }));
    await stack.succeeds("up", program());
    sim.callAs(BACKUP, "RemoveClusterAdmin", { clusterAdminID: 2 });
    expect((await stack.drift({ runProgram: true })).output).toContain(
      `will fail to make it again, because ${FIELD.password} is needed`,
    );
    expect(await stack.fails("up", program(), { refresh: true })).toContain(`${FIELD.password} is needed`);
    expect(driftWarnings((await stack.drift()).output)).toEqual({ joe: `it was removed. ${BY_BACKUP}` });

    await stack.apply(program(`${MARK}-new`));
    expect(sim.admin("joe").password).toBe(`${MARK}-new`);
    expect(await stack.fails("preview", { ...stack.program, ann: admin("ann", { password: undefined }) })).toContain(
      `${FIELD.password} is needed`,
    );
  },
);

pulumiOnly(BECAUSE.ofRename)(
  "an account that was made again in an update can be handed to another resource, and destroyed",
  async () => {
    const { sim, stack } = await storyStack();
    await stack.succeeds("up", { joe: admin("joe") });
    await stack.succeeds("up", { joe: admin("joe", { password: undefined }) });
    sim.removeAdmin("joe");
    await stack.succeeds("refresh");
    await stack.succeeds("up", { joe: admin("joe") });
    await stack.succeeds("up", { renamed: admin("joe", {}, { import: "joe" }) });
    expect(sim.admin("joe").clusterAdminID).toBe(3);
    await stack.destroy();
    expect(usernames(sim)).toEqual(["admin"]);
  },
);

test("an account whose first password is ignored is made again with it", async () => {
  const { sim, stack } = await storyStack();
  const program = (access) => ({ joe: admin("joe", { access }, { ignoreChanges: ["password"] }) });
  await stack.succeeds("up", program(["read"]));
  sim.admin("joe").password = `${MARK}-own`;
  await stack.succeeds("up", program(["nodes"]), { refresh: true });
  sim.removeAdmin("joe");
  await stack.repair();
  expect(sim.admin("joe").password).toBe(`${MARK}-joe`);
});

test("a protected account that is made again with another method is drift, and is repaired", async () => {
  const { sim, stack } = await storyStack();
  const program = (password) => ({ joe: admin("joe", { password }, { protect: true }) });
  await stack.succeeds("up", program(`${MARK}-joe`));
  await stack.succeeds("up", program(undefined));
  sim.removeAdmin("joe");
  sim.addAdmin({ username: "joe", authMethod: "Idp", access: ["administrator"] });
  expect(driftWarnings((await stack.drift()).output).joe).toContain(`and the ${FIELD.authMethod} "Idp"`);
  await stack.apply(program(`${MARK}-joe`), { refresh: true });
  expect(sim.admin("joe")).toMatchObject({ authMethod: "Cluster", access: ["read"] });
});

test("adopted LDAP settings with no bind password are drift when they are changed or turned off", async () => {
  const { sim, stack } = await storyStack();
  sim.ldap = ldapOnCluster();
  await stack.succeeds("up", { ldap: ldap({ searchBindPassword: undefined }, { import: "ldap" }) });
  stack.program = { ldap: ldap({ searchBindPassword: undefined }) };
  Object.assign(sim.ldap, { authType: "DirectBind", userDNTemplate: "uid=%USERNAME%" });
  await stack.drift();
  sim.ldap = undefined;
  await stack.drift();
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain(`${FIELD.searchBindPassword} is needed`);
  await stack.apply({ ldap: ldap() });
  expect(sim.ldap).toMatchObject(ldapOnCluster());
});

test("the repair in the manual and in the pipelines does all that it can beside an unlisted account", async () => {
  for (const file of ["docs/guides/drift.md", "cli/job/engines.ts"]) {
    expect(readFileSync(join(ROOT, file), "utf8")).toContain("up --refresh --run-program --continue-on-error");
  }
  const { sim, stack } = await storyStack();
  const kept = { only: allowlist(["joe", "leaver"]), joe: admin("joe") };
  await stack.succeeds("up", { ...kept, leaver: admin("leaver") });
  sim.addAdmin({ username: "backdoor" });
  sim.admin("joe").password = `${MARK}-theirs`;
  const flags = { refresh: true, runProgram: true, continueOnError: true, parallel: 1 };
  expect(await stack.fails("up", kept, flags)).toContain('not listed: "backdoor"');
  expect([sim.admin("joe").password, usernames(sim)]).toEqual([`${MARK}-joe`, ["admin", "backdoor", "joe"]]);
});
