import { admin, calls, MARK } from "../support/fixtures";
import { WARNING } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

const joe = (args) => ({ joe: admin("joe", { access: ["read", "volumes"], ...args }) });
const loggedIn = (sim) => sim.sessions.map(({ username }) => username).sort();

async function start(options, config) {
  const { sim, stack } = await storyStack(options, config);
  await stack.succeeds("up", joe());
  if (!options?.apiVersion) for (const name of ["admin", "joe"]) sim.openSession(name);
  return { sim, stack };
}

test("sessions end only when the password changes or access is taken away, unless that is turned off", async () => {
  const { sim, stack } = await start();
  await stack.succeeds("up", joe({ access: ["read", "volumes", "nodes"], attributes: { a: 1 } }));
  await stack.succeeds("up", joe({ password: `${MARK}-new`, endSessions: false }));
  await stack.succeeds("up", joe({ password: `${MARK}-new` }));
  expect(loggedIn(sim)).toEqual(["admin", "joe"]);
  expect((await stack.apply(joe({ password: `${MARK}-new`, access: ["read"] }))).output).toContain(
    'ended the sessions of "joe"',
  );
  expect(loggedIn(sim)).toEqual(["admin"]);
  expect((await stack.succeeds("up", joe({ access: ["read"] }))).output).not.toContain("sessions of");
});

test("the repair of a stolen password logs the thief out", async () => {
  const { sim, stack } = await start();
  sim.admin("joe").password = `${MARK}-stolen`;
  await stack.repair();
  expect(loggedIn(sim)).toEqual(["admin"]);
});

test.each([
  [
    "the call to end them is refused",
    { kind: "error", name: "xAPINotPermitted", method: "DeleteAuthSessionsByClusterAdmin" },
  ],
  ["the reply to the change is lost", { kind: "reset", method: "ModifyClusterAdmin", applied: true }],
])("if %s, the update fails, and the next one ends them even after a refresh", async (_, fault) => {
  const { sim, stack } = await start({}, { retrySeconds: 0 });
  sim.fail(fault);
  await stack.fails("up", joe({ access: ["read"] }));
  expect([sim.admin("joe").access, loggedIn(sim)]).toEqual([["read"], ["admin", "joe"]]);
  await stack.repair();
  expect(loggedIn(sim)).toEqual(["admin"]);
});

test("a cluster before 12.0 gets a warning", async () => {
  const { sim, stack } = await start({ apiVersion: "11.8" });
  expect((await stack.apply(joe({ password: `${MARK}-new` }))).output).toMatch(
    new RegExp(`${WARNING} .*sessions were not ended`),
  );
  expect(calls(sim, "DeleteAuthSessionsByClusterAdmin")).toEqual([]);
});

test("an administrator's sessions end when it loses supportAdmin, which administrator does not include", async () => {
  const { sim, stack } = await start();
  await stack.succeeds("up", joe({ access: ["administrator", "supportAdmin"] }));
  expect(loggedIn(sim)).toEqual(["admin", "joe"]);
  await stack.succeeds("up", joe({ access: ["administrator"] }));
  expect(loggedIn(sim)).toEqual(["admin"]);
});

test("an update that turns the option on ends them at once", async () => {
  const { sim, stack } = await start();
  await stack.given(joe({ endSessions: false }));
  await stack.apply(joe({ password: `${MARK}-new` }));
  expect([loggedIn(sim), stack.resource("joe").outputs.endSessions]).toEqual([["admin"], true]);
});

test("a provider whose account may not end them is told how to go on", async () => {
  const { sim, stack } = await start();
  sim.fail({ kind: "error", name: "xAPINotPermitted", method: "DeleteAuthSessionsByClusterAdmin", times: Infinity });
  expect(await stack.fails("up", joe({ access: ["read"] }))).toContain(
    byEngine("endSessions: false", "end_sessions = false"),
  );
  await stack.apply(joe({ access: ["read"], endSessions: false }));
});

test("a provider's account that gets the administrator access ends the sessions that it had to leave", async () => {
  const { sim, stack } = await start();
  const svc = sim.addAdmin({ username: "svc", password: sim.password, access: ["clusterAdmins", "read", "volumes"] });
  await stack.configure({ username: "svc" });
  expect(await stack.fails("up", joe({ access: ["read"] }))).toContain("its sessions may still be open");
  expect(loggedIn(sim)).toEqual(["admin", "joe"]);
  svc.access = ["administrator"];
  await stack.apply();
  expect(loggedIn(sim)).toEqual(["admin"]);
});
