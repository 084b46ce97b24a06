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
