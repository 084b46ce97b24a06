import {
  admin,
  allowlist,
  banner,
  BOTH_WAYS,
  calls,
  directoryAdmin,
  ldap,
  ldapOnCluster,
  many,
  usernames,
} from "../support/fixtures";
import { byEngine, storyStack } from "../support/stack";

const N = 40;

/** Terraform's plan tries each password. Its apply is a plan, and then a process that plans each change again and makes it. */
const [PLAN, PROCESSES] = byEngine([0, 1], [3 + N, 2]);

async function count(sim, operation) {
  sim.clearLog();
  await operation();
  expect(sim.traffic.peakInFlight).toBeLessThanOrEqual(6);
  expect(sim.traffic.connections).toBeLessThanOrEqual(6 * PROCESSES);
  return sim.requests.length;
}

/** Demands an empty plan in both ways, and counts the requests of each. */
async function settle(sim, stack) {
  const check = (refresh) =>
    count(sim, () => stack.succeeds("preview", stack.program, { refresh, expectNoChanges: true }));
  return { withoutRefresh: await check(false), withRefresh: await check(true) };
}

test.each(BOTH_WAYS)("N admins cost at most 5 + N requests over 6 connections, with %s", async (_, quirks) => {
  const { sim, stack } = await storyStack({ quirks, latencyMs: 4 });
  const up = (program) => () => stack.succeeds("up", program, { parallel: 32 });
  const admins = (args) => many(N, (name) => admin(name < "user2" ? name : name.toUpperCase(), args));
  const first = admins({ attributes: { a: 1, b: 2 } });

  expect(await count(sim, () => stack.succeeds("preview", first))).toBe(0);
  expect(await count(sim, up(first))).toBeLessThanOrEqual(5 + N);
  expect(sim.admins()).toHaveLength(N + 1);
  expect(await count(sim, up(first))).toBe(PLAN);
  expect(await settle(sim, stack)).toEqual({ withoutRefresh: PLAN, withRefresh: 3 + N });
  const moreAttributes = admins({ attributes: { a: 2 } });
  expect(await count(sim, up(moreAttributes))).toBeLessThanOrEqual(5 + N + PLAN);
  // These updates also end each admin's sessions.
  const mostForUpdates = 5 + 2 * N + PLAN;
  expect(await count(sim, up(admins({ access: ["nodes"], attributes: { a: 1 } })))).toBeLessThanOrEqual(mostForUpdates);
  for (const account of sim.admins().slice(1)) account.password = "reset";
  await stack.succeeds("refresh");
  // In Terraform's plan, the failed logins also lead to the event log.
  expect(await count(sim, up(stack.program))).toBeLessThanOrEqual(mostForUpdates + byEngine(0, 2));
  expect(await count(sim, () => stack.destroy())).toBeLessThanOrEqual(5 + N);
  expect(usernames(sim)).toEqual(["admin"]);
});

test("a drift check of every resource type costs 5 requests and a probe for each verified password", async () => {
  const { sim, stack } = await storyStack();
  const unverified = many(N, (name) => admin(name, { verifyPassword: false }));
  const only = allowlist([...Object.keys(unverified), "joe"]);
  await stack.succeeds("up", { ...unverified, joe: admin("joe"), notice: banner("x"), ldap: ldap(), only });
  // Terraform tries the one password in every plan.
  expect(await settle(sim, stack)).toEqual({ withoutRefresh: byEngine(0, 3 + 1), withRefresh: 5 + 1 });
});

test("LDAP admins share the listings that find their IDs", async () => {
  const { sim, stack } = await storyStack({ latencyMs: 60 });
  sim.ldap = ldapOnCluster();
  await stack.succeeds(
    "up",
    many(N, (name) => directoryAdmin(`cn=${name}`)),
    { parallel: 64 },
  );
  expect(calls(sim, "ListClusterAdmins").length).toBeLessThanOrEqual(N / 2);
  await stack.settled();
});
