// Settings that are refused before any request, in the places that each host has for them.
import { admin, usernames } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("an empty fingerprint does not let a variable turn the verification off", async () => {
  const { sim, stack } = await realStack({}, { fingerprint: "" });
  stack.engine.setEnv({ ELEMENTSW_INSECURE: "true" });
  expect(await stack.fails("up", { joe: admin("joe") })).toMatch(
    /fingerprint is empty, and ELEMENTSW_INSECURE would take its place\. Give it a value/,
  );
  expect(sim.requests).toEqual([]);
  await stack.configure({ fingerprint: sim.fingerprint });
  await stack.succeeds("up");
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});

test("a password that ends in a line break is refused, and costs no login", async () => {
  const { sim, stack } = await realStack({}, { password: undefined });
  stack.engine.setEnv({ ELEMENTSW_PASSWORD: `${sim.password}\n` });
  expect(await stack.fails("up", { joe: admin("joe") })).toMatch(
    /ELEMENTSW_PASSWORD ends in a line break.* Take the line break off/,
  );
  expect(sim.requests).toEqual([]);
  stack.engine.setEnv({ ELEMENTSW_PASSWORD: sim.password });
  await stack.succeeds("up");
  expect(usernames(sim)).toEqual(["admin", "joe"]);
});
