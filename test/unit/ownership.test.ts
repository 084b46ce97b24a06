import { digestName } from "../../provider/lifecycle/claims";
import { Ownership } from "../../provider/lifecycle/ownership";

const HERE = { address: "a" };
const claimant = (owner) => ({ owner, resource: owner, name: digestName("ClusterAdmin", { label: "joe" }) });

test.each([
  [["declare"], undefined],
  [["declare", "fail"], "notTakenOver"],
  [["declare", "acquire"], "notTakenOver"],
  [["declare", "acquire", "fail"], "notTakenOver"],
  [["declare", "acquire", "hold"], "held"],
  [["declare", "hold"], "held"],
  [["declare", "hold", "declare"], undefined],
])("after another resource's events %j, a removal meets the objection %s", (events, reason) => {
  const ownership = new Ownership();
  for (const event of events) {
    ownership.record(claimant("new"), event, event === "hold" ? { ...HERE, objectId: "2" } : HERE);
  }
  expect(ownership.remove(claimant("old"), "2", HERE)?.reason).toBe(reason);
  expect(ownership.remove(claimant("old"), "2", { address: "elsewhere" })).toBeUndefined();
});

test.each([
  ["declare", "remove", "declared"],
  ["remove", "declare", "toBeRemoved"],
])("a plan with %s and then %s for one object shows in the second event", (first, second, state) => {
  const ownership = new Ownership();
  expect(ownership.record(claimant("first"), first, HERE)).toEqual([]);
  expect(ownership.record(claimant("second"), second, HERE)).toMatchObject([{ resource: "first", state }]);
});
