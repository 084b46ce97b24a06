import { setTimeout } from "node:timers/promises";
import { admin, usernames } from "../../support/fixtures";
import { declare } from "../../support/programs";
import { HOST, realStack } from "../../support/stack";

test("an `up` keeps to its preview although the end date passes between the two", async () => {
  const { sim, stack } = await realStack();
  let expiresAt;
  const program = async () => {
    const isPreview = expiresAt === undefined;
    expiresAt ??= new Date(Date.now() + 3000).toISOString();
    if (!isPreview) await setTimeout(3000);
    declare({ joe: admin("joe", { expiresAt }) }, HOST);
  };
  expect([(await stack.engine.upWithPreview(program)).code, usernames(sim)]).toEqual([0, ["admin", "joe"]]);
  stack.program = { joe: admin("joe", { expiresAt }) };
  await stack.drift({ refresh: false });
  await stack.apply(stack.program);
  expect(usernames(sim)).toEqual(["admin"]);
});

test("to drop an expired resource accepts an account that has appeared under its name", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe", { expiresAt: "2020-01-01" }), ann: admin("ann") });
  sim.addAdmin({ username: "joe", access: ["read"] });
  const script = "pulumi preview --refresh";
  expect((await stack.review({ ann: admin("ann") }, { script })).lines.slice(1)).toEqual([
    'medium  drift  HERE: "joe" was added with "read", although its end date has passed. This plan accepts it.',
  ]);
});
