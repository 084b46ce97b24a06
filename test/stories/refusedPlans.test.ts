// What an apply is sure to refuse fails its plan. Each story then follows the advice.
import { admin, banner, MARK, usernames } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { HOST, storyStack } from "../support/stack";

const root = (args, opts) => admin("admin", { password: undefined, access: ["administrator"], ...args }, opts);
const svc = (args, opts) => admin("svc", { access: ["administrator"], ...args }, opts);

test("the primary admin gets no other access, and is not replaced", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ root: root({}, { import: "1" }) });
  sim.clearLog();
  expect(await stack.fails("preview", { root: root({ access: ["read"] }) })).toMatch(
    /"admin" is the primary admin, whose access .* Declare access(:| =) \["administrator"]/s,
  );
  expect(await stack.fails("preview", { root: root({ username: "boss", password: MARK }) })).toContain(
    "give the new account a resource of its own",
  );
  expect(sim.requests).toEqual([]);
  await stack.apply({ root: root(), boss: admin("boss") });
});

pulumiOnly(BECAUSE.ofRetain)(
  "the provider's own account is retained once its successor is a new resource",
  async () => {
    const { sim, stack } = await storyStack();
    const retained = { retainOnDelete: true };
    await stack.given({ svc: svc({}, retained) });
    await stack.configure({ username: "svc", password: `${MARK}-svc` });
    expect(await stack.fails("preview", { svc: svc({ username: "other" }, retained) })).toContain(
      'Refusing to remove "svc"',
    );
    await stack.apply({ other: svc({ username: "other" }) });
    expect(usernames(sim)).toEqual(["admin", "other", "svc"]);
  },
);

test("the provider's own account is neither demoted nor replaced, until it logs in as another", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ svc: svc(), notice: banner("x") });
  await stack.configure({ username: "svc", password: `${MARK}-svc` });
  const demoted = { svc: svc({ access: ["read"] }), notice: banner("y") };
  expect(await stack.fails("preview", demoted)).toContain('Refusing to take the right to manage admins from "svc"');
  expect(await stack.fails("preview", { svc: svc({ username: "other" }) })).toContain('Refusing to remove "svc"');
  // Pulumi shows a provider neither a delete nor the reason for a forced replacement.
  if (HOST === "terraform") {
    expect(await stack.fails("preview", { notice: banner("y") })).toContain('Refusing to remove "svc"');
    expect(await stack.fails("preview", { svc: svc() }, { replace: ["svc"] })).toContain('Refusing to remove "svc"');
    await stack.fails("destroy");
  }
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin", "svc"], "x"]);

  await stack.configure({ username: sim.username, password: sim.password });
  await stack.apply(demoted);
  expect(sim.admin("svc").access).toEqual(["read"]);
});

test("drift that the apply could not repair is still drift, and no failure", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ svc: svc({ access: ["read"] }) });
  sim.admin("svc").access = ["administrator"];
  await stack.configure({ username: "svc", password: `${MARK}-svc` });
  await stack.drift({ runProgram: true });
});
