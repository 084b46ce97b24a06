import { BACKUP } from "../support/drift";
import { admin, allowlist, MARK, usernames } from "../support/fixtures";
import { storyStack } from "../support/stack";

const [PAST, LATER, LATEST] = ["2020-01-01", "2098-01-01", "2099-01-01T12:00:00Z"];
const methodsOf = (sim) => sim.writes.map(({ method }) => method);

test("an account has its end date as an attribute, ends without a delete, and comes back with a later one", async () => {
  const { sim, stack } = await storyStack();
  const joe = (expiresAt) => ({ joe: admin("joe", { expiresAt, attributes: { team: "a" } }, { protect: true }) });
  const outputs = () => stack.resource("joe").outputs;
  await stack.apply(joe(LATER));
  expect(sim.admin("joe").attributes).toEqual({ team: "a", expiresAt: LATER });
  expect([outputs().attributes, outputs().expired]).toEqual([{ team: "a" }, false]);

  sim.clearLog();
  const { output, changes } = await stack.succeeds("preview", joe(PAST));
  expect([changes, output]).toEqual([{ joe: "update" }, expect.stringContaining("will remove the account")]);
  await stack.apply();
  expect([methodsOf(sim), outputs().expired]).toEqual([["RemoveClusterAdmin"], true]);

  await stack.apply(joe(LATEST));
  expect(sim.admin("joe")).toMatchObject({ password: `${MARK}-joe`, attributes: { expiresAt: LATEST } });
  await stack.apply(joe(undefined));
  expect(sim.admin("joe").attributes).toEqual({ team: "a" });
});

test("an account that appears after the end date is drift whatever the allowlist says, and a repair removes it", async () => {
  const { sim, stack } = await storyStack();
  await stack.apply({ joe: admin("joe", { expiresAt: PAST, password: undefined }), only: allowlist(["joe"]) });
  expect(sim.writes).toEqual([]);
  sim.callAs(BACKUP, "AddClusterAdmin", { username: "joe", password: "x", access: ["read"], acceptEula: true });
  expect((await stack.drift()).output).toContain('although its end date has passed. By "backup"');
  await stack.repair();
  expect(usernames(sim)).toEqual(["admin"]);

  // To drop the resource removes no account that it has not made.
  sim.addAdmin({ username: "joe" });
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("an end date that someone moves by hand is drift, and an attribute can become the end date", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe", { attributes: { expiresAt: LATER } }) });
  sim.clearLog();
  await stack.apply({ joe: admin("joe", { expiresAt: LATER }) });
  expect(sim.writes).toEqual([]);
  for (const attributes of [{ expiresAt: LATEST }, {}]) {
    sim.admin("joe").attributes = attributes;
    expect((await stack.drift()).output).toContain("got another end date");
    await stack.repair();
    expect(sim.admin("joe").attributes).toEqual({ expiresAt: LATER });
  }
  await stack.apply({ joe: admin("joe", { attributes: { expiresAt: PAST } }) });
  expect(sim.admin("joe").attributes).toEqual({ expiresAt: PAST });
});

test("an adopted leaver with no password ends in one step, and needs a password to come back", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "joe", access: ["read"] });
  const joe = (args) => ({ joe: admin("joe", { password: undefined, ...args }, { import: "joe", protect: true }) });
  await stack.given(joe());
  await stack.apply(joe({ expiresAt: PAST }));
  expect(usernames(sim)).toEqual(["admin"]);
  expect(await stack.fails("preview", joe({ expiresAt: LATER }))).toContain("is needed to make the account again");
  await stack.apply(joe({ expiresAt: LATER, password: `${MARK}-new` }));
  expect(sim.admin("joe").password).toBe(`${MARK}-new`);
});

test("a preview refuses an end date that cannot be read, one that is declared twice, and one that would lock the provider out", async () => {
  const { sim, stack } = await storyStack({}, { username: "svc", password: `${MARK}-svc` });
  sim.addAdmin({ username: "svc", password: `${MARK}-svc`, access: ["administrator"] });
  const refusal = (username, args) => stack.fails("preview", { it: admin(username, args) });
  expect(await refusal("joe", { expiresAt: "31.01.2027" })).toContain("must be a date or an ISO 8601 time");
  expect(await refusal("joe", { expiresAt: LATER, attributes: { expiresAt: LATER } })).toContain("Take that key out");
  expect(await refusal("svc", { expiresAt: LATER })).toContain("the provider logs in with it");

  // Only the cluster tells that this is the primary admin.
  expect(await stack.fails("up", { it: admin("admin", { expiresAt: PAST }) })).toContain("it is the primary admin");
  await stack.apply({ it: admin("joe", { expiresAt: LATER }) });
});
