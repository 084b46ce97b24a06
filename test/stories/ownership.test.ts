import { admin, banner, byName, settingsOf, simulator, usernames } from "../support/fixtures";
import { IS_REAL_ENGINE } from "../support/host";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { byEngine, HOST, storyStack } from "../support/stack";

test("an ID that now carries another username is neither changed nor removed", async () => {
  const { sim, stack } = await storyStack({ quirks: { reuseIds: true, usernameCase: "exact" } });
  await stack.given({ joe: admin("joe") });
  sim.removeAdmin("joe");
  sim.addAdmin({ username: "JOE" });
  sim.clearLog();
  expect(await stack.fails("up", { joe: admin("joe", { access: ["nodes"] }) })).toContain('is no longer "joe"');
  await stack.destroy();
  expect(sim.writes).toEqual([]);
});

test.each(["Cluster", "Ldap"])(
  "where case matters, a deleted admin is not followed to a %s account in another case",
  async (authMethod) => {
    const { sim, stack } = await storyStack({ quirks: { usernameCase: "exact" } });
    await stack.given({ joe: admin("joe") });
    sim.removeAdmin("joe");
    sim.addAdmin({ username: "JOE", authMethod });
    await stack.destroy({ refresh: true });
    expect(usernames(sim)).toEqual(["JOE", "admin"]);
  },
);

test("an account that was re-made is removed only after a refresh has followed it", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe") });
  sim.removeAdmin("joe");
  sim.addAdmin({ username: "joe" });
  expect(await stack.fails("destroy")).toContain(
    byEngine("run `pulumi refresh` as a command of its own", "terraform apply -refresh-only"),
  );
  await stack.succeeds("refresh");
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin"]);
});

describe.each([
  ["may read the UUID", ["administrator"]],
  ["may not read the UUID", ["clusterAdmins"]],
])("when the provider's account %s", (_, access) => {
  async function start() {
    const { sim, stack } = await storyStack({}, { username: "svc" });
    const other = await simulator();
    for (const each of [sim, other]) each.addAdmin({ username: "svc", password: sim.password, access });
    await stack.given({ joe: admin("joe"), ann: admin("ann") }, { parallel: 1 });
    return { sim, other, stack };
  }

  test("another cluster is never written to by old IDs, and a refresh fails", async () => {
    const { sim, other, stack } = await start();
    for (const { username } of sim.admins().slice(2)) other.addAdmin({ username });
    await stack.configure({ endpoint: other.endpoint, fingerprint: other.fingerprint });
    expect(await stack.fails("up", { joe: admin("joe") })).toMatch(/is not the cluster that this .* made on/);
    expect(await stack.fails("up", { joe: admin("joe", { access: ["nodes"] }) })).toContain("is not the cluster");
    expect(await stack.fails("refresh", stack.program, { runProgram: true })).toContain("is not the cluster");
    expect([other.writes, stack.resource("ann")?.id]).toEqual([[], expect.any(String)]);
    expect(usernames(sim)).toEqual(["admin", "ann", "joe", "svc"]);
  });

  test("a new address or a new certificate for the same cluster changes nothing", async () => {
    const { sim, stack } = await start();
    await stack.configure({ endpoint: byName(sim) });
    sim.clearLog();
    // The plugin cannot know that the stack's config changed rather than the resource's provider, so it makes sure.
    expect((await stack.apply()).changes).toEqual(HOST === "plugin" ? { joe: "update", ann: "update" } : {});
    expect(sim.writes).toEqual([]);
    await stack.succeeds("refresh");
    sim.replaceCertificate();
    await stack.configure({ fingerprint: sim.fingerprint });
    await stack.apply({ joe: admin("joe") });
    expect(usernames(sim)).toEqual(["admin", "joe", "svc"]);
  });
});

test("a cluster rebuilt at the same address is another cluster", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe"), notice: banner("Ours") });
  sim.rebuild();
  sim.addAdmin({ username: "joe" });
  sim.banner = { banner: "Theirs", enabled: true };
  sim.clearLog();
  expect(await stack.fails("destroy")).toContain("is not the cluster");
  await stack.destroy({ refresh: true });
  expect(sim.writes).toEqual([]);
});

pulumiOnly(BECAUSE.ofRename)("a renamed or replaced banner stays, and a destroy still empties it", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ old: banner("Keep out") });
  await stack.apply({ renamed: banner("Keep out") });
  await stack.apply(stack.program, { replace: ["renamed"] });
  expect(sim.writes).toHaveLength(1);
  await stack.destroy({ refresh: true });
  expect(sim.banner).toEqual({ banner: "", enabled: false });
});

pulumiOnly(BECAUSE.ofRename)("a rename whose run stopped before the delete still keeps the banner", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ old: banner("Keep out") });
  const failing = admin("admin", {}, { dependsOn: ["renamed"] });
  await stack.fails("up", { renamed: banner("Keep out"), failing });
  expect(stack.resource("old")).toBeDefined();
  await stack.apply({ renamed: banner("Keep out") }, { refresh: true });
  expect(sim.writes).toHaveLength(1);
});

test.each([false, true])(
  "a renamed admin stops the run and stays, with continueOnError %s",
  async (continueOnError) => {
    const { sim, stack } = await storyStack();
    await stack.given({ old: admin("joe") });
    expect(await stack.fails("up", { renamed: admin("joe") }, { continueOnError })).toContain(
      byEngine("aliases", "moved {"),
    );
    expect(sim.admin("joe").clusterAdminID).toBe(2);
  },
);

pulumiOnly(BECAUSE.ofReplaceOrder)(
  "--replace fails harmlessly and names deleteBeforeReplace, with which it works",
  async () => {
    const { sim, stack } = await storyStack();
    await stack.given({ joe: admin("joe") });
    expect(await stack.fails("up", stack.program, { replace: ["joe"] })).toContain("deleteBeforeReplace");
    expect(sim.admin("joe").clusterAdminID).toBe(2);
    await stack.apply({ joe: admin("joe", {}, { deleteBeforeReplace: true }) }, { replace: ["joe"] });
    expect(sim.admin("joe").clusterAdminID).toBe(3);
  },
);

test.each([
  ["the login banner", banner("A"), banner("B")],
  ['the admin "joe"', admin("joe"), admin("joe", { access: ["nodes"] })],
])("two resources for %s fail the preview by name", async (subject, first, second) => {
  const { sim, stack } = await storyStack();
  const output = await stack.fails("preview", { first, second });
  expect(output).toMatch(
    new RegExp(`${byEngine('"(first|second)" and "(first|second)"', "Two resources")} both declare ${subject}`),
  );
  expect(sim.requests).toEqual([]);
});

pulumiOnly(BECAUSE.ofTarget)("two resources for one banner clash under two addresses as well", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ first: banner("A") });
  const connection = { ...settingsOf(sim), endpoint: byName(sim) };
  const second = banner("B", { connection }, { dependsOn: ["first"] });
  expect(await stack.fails("up", { first: banner("A"), second })).toContain("both declare the login banner");
  expect(sim.banner.banner).toBe("A");
});

pulumiOnly(BECAUSE.ofRename)(
  "a renamed resource that is skipped because its dependency has failed keeps its object",
  async () => {
    const { sim, stack } = await storyStack();
    await stack.succeeds("up", { old: banner("Keep out") });
    const program = { failing: admin("admin"), renamed: banner("Keep out", {}, { dependsOn: ["failing"] }) };
    // Only the SDK's own constructors record what the program declares, and they run only under the real engine.
    const knowsProgram = HOST === "dynamic" && IS_REAL_ENGINE;
    expect(await stack.fails("up", program, { continueOnError: true })).toMatch(
      knowsProgram
        ? /Not deleted, because .* "renamed", which Pulumi has left out/
        : /Not deleted, because .*"failing" has failed/,
    );
    expect(sim.banner.banner).toBe("Keep out");
  },
);
