import { admin, banner } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("an option that weakens a check is a change until it has been applied", async () => {
  const { stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe", {}, { protect: true }), notice: banner("x") });
  const weaker = {
    joe: admin("joe", {}, { ignoreChanges: ["access", "attributes.seen"], retainOnDelete: true }),
    notice: banner("x", {}, { ignoreChanges: ["banner"] }),
  };
  const lines = [
    "4 changes to access: 1 high, 2 medium, 1 low.",
    'high    plan   HERE: "joe" is no longer checked for changes in access, attributes.',
    'medium  plan   HERE: "joe" is left as it is if the program ever drops it.',
    'medium  plan   HERE: "joe" is no longer protected from removal.',
    "low     plan   HERE: The login banner is no longer checked for changes in banner.",
  ];
  for (const check of [false, true]) expect((await stack.review(weaker, { check })).lines).toEqual(lines);
  await stack.succeeds("up");
  for (const check of [false, true])
    expect((await stack.review(weaker, { check })).lines).toEqual(["No change to access."]);
});
