// Element takes the access as a whole list, and an update still changes only the types that its plan showed.
import { admin } from "../support/fixtures";
import { storyStack } from "../support/stack";

const joe = (...access) => ({ joe: admin("joe", { access }) });
const accessOn = (sim) => sim.admin("joe").access.toSorted();

async function changedByHand(declared, byHand) {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
  await stack.given(joe(...declared));
  sim.admin("joe").access = byHand;
  return { sim, stack };
}

test("a merge that adds one type does not undo an emergency demotion, and a repair that shows it does", async () => {
  const { sim, stack } = await changedByHand(["administrator", "read"], ["read"]);
  await stack.succeeds("up", joe("administrator", "read", "reporting"));
  expect(accessOn(sim)).toEqual(["read", "reporting"]);
  expect((await stack.drift()).output).toContain('it lost "administrator"');
  await stack.repair();
  expect(accessOn(sim)).toEqual(["administrator", "read", "reporting"]);
});

test("a merge that takes one type away leaves an emergency grant", async () => {
  const { sim, stack } = await changedByHand(["read", "volumes"], ["read", "volumes", "nodes"]);
  await stack.succeeds("up", joe("read"));
  expect(accessOn(sim)).toEqual(["nodes", "read"]);
});

describe.each([true, false])("after a change that got no answer (applied: %s)", (applied) => {
  async function cutOff() {
    const { sim, stack } = await changedByHand(["administrator", "read", "volumes"], ["read", "volumes"]);
    sim.fail({ kind: "reset", method: "ModifyClusterAdmin", applied });
    await stack.fails("up", joe("administrator", "read", "reporting"));
    return { sim, stack };
  }

  test("the next apply makes that change and no other", async () => {
    const { sim, stack } = await cutOff();
    await stack.succeeds("up");
    expect(accessOn(sim)).toEqual(["read", "reporting"]);
  });

  test("a revert undoes that change and no other", async () => {
    const { sim, stack } = await cutOff();
    await stack.succeeds("up", joe("administrator", "read", "volumes"));
    expect(accessOn(sim)).toEqual(["read", "volumes"]);
  });

  test("a check does not take that change for drift", async () => {
    const { stack } = await cutOff();
    expect((await stack.drift()).output).not.toMatch(/it gained/i);
  });
});
