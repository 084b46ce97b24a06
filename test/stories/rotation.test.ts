import { admin, banner, failedLogins, many, MARK, settingsOf, usernames } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { byEngine, storyStack } from "../support/stack";

const [OLD, NEW] = [`${MARK}-old`, `${MARK}-new`];
const svc = (password) => admin("svc", { password, access: ["administrator"] }, { import: "svc" });

test("a cluster that has missed a rotation is reached with the previous password, and then gets the new one", async () => {
  const { sim, stack } = await storyStack({}, { username: "svc", password: OLD });
  sim.addAdmin({ username: "svc", password: OLD, access: ["administrator"] });
  await stack.given({ svc: svc(OLD), notice: banner("x") });

  await stack.configure({ password: NEW });
  const program = { svc: svc(NEW), notice: banner("y", {}, { dependsOn: ["svc"] }) };
  expect(await stack.fails("up", program)).toMatch(
    /rejected the password of "svc"\..* put the old password into .* or ELEMENTSW_PREVIOUS_PASSWORD\./s,
  );
  await stack.configure({ previousPassword: OLD });
  const { output } = await stack.succeeds("up");
  expect(output).toContain(`${sim.endpoint} still has the previous password of "svc". Keep `);
  expect(output).not.toContain("own password has changed");
  expect([sim.admin("svc").password, sim.banner.banner]).toEqual([NEW, "y"]);

  sim.clearLog();
  const check = await stack.succeeds("preview", program, { refresh: true, expectNoChanges: true });
  expect([check.output.includes("previous password"), failedLogins(sim)]).toEqual([false, 0]);
});

test("two wrong passwords cost one login each, and the error names both settings", async () => {
  const { sim, stack } = await storyStack({}, { password: NEW });
  stack.engine.setEnv({ ELEMENTSW_PREVIOUS_PASSWORD: OLD });
  const output = await stack.fails("up", many(10, admin), { continueOnError: true });
  expect(output).toContain(`came from ${byEngine("element:password", "the provider's password")}.`);
  expect(output).toContain("The password in ELEMENTSW_PREVIOUS_PASSWORD was rejected too.");
  expect(sim.requests).toHaveLength(2);
});

test("of a service's two accounts, a rotation touches only the idle one", async () => {
  const { sim, stack } = await storyStack();
  const accounts = (a, b) => ({ a: admin("trident-a", { password: a }), b: admin("trident-b", { password: b }) });
  await stack.given(accounts(OLD, OLD));
  sim.clearLog();
  await stack.succeeds("up", accounts(OLD, NEW));
  expect(sim.writes.map(({ params }) => params)).toEqual([
    { clusterAdminID: sim.admin("trident-b").clusterAdminID, password: NEW },
    { clusterAdminID: sim.admin("trident-b").clusterAdminID },
  ]);
});

describe("after the provider's password has changed", () => {
  async function start(names) {
    const { sim, stack } = await storyStack();
    const program = (list) =>
      Object.fromEntries(
        list.map((name) => [
          name,
          admin(name, { connection: { ...settingsOf(sim), password: sim.admin("admin").password } }),
        ]),
      );
    await stack.given(program(names));
    sim.admin("admin").password = NEW;
    return { sim, stack, program };
  }

  pulumiOnly(BECAUSE.ofTarget)("a leaver goes in the commit that gives the connection the new one", async () => {
    const { sim, stack, program } = await start(["ann", "joe"]);
    await stack.apply(program(["ann"]));
    expect([usernames(sim), failedLogins(sim)]).toEqual([["admin", "ann"], 0]);
  });

  pulumiOnly(BECAUSE.ofTarget)("a cluster's last resource goes once its new connection is saved", async () => {
    const { sim, stack, program } = await start(["joe"]);
    expect(await stack.fails("up", {})).toContain("on a program that still has this resource");
    await stack.succeeds("up", program(["joe"]));
    await stack.succeeds("up", {});
    expect(usernames(sim)).toEqual(["admin"]);
  });
});
