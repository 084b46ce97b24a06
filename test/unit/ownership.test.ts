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

/** Two processes, of which the second reads what the first publishes. */
function twoProcesses() {
  const records = [];
  const first = new Ownership({ publish: (record) => records.push(record), collect: () => [] });
  return [first, new Ownership({ publish: () => {}, collect: () => records.splice(0) })];
}

test("a failure counts in every process, but only on its own cluster", () => {
  const [first, second] = twoProcesses();
  first.noteFailure({ key: "key", name: "joe" }, HERE);
  expect(second.failureAt(HERE)).toMatchObject({ resource: "joe" });
  expect(second.failureAt({ address: "elsewhere" })).toBeUndefined();
});

test.each([null, "west"])("without an endpoint, the cluster %j is one cluster only within a process", (clusterName) => {
  const [first, second] = twoProcesses();
  first.record(claimant("one"), "declare", { clusterName });
  expect(first.record(claimant("two"), "declare", { clusterName })).toMatchObject([{ resource: "one" }]);
  expect(first.record(claimant("three"), "declare", { clusterName: "east" })).toEqual([]);
  expect(second.record(claimant("four"), "declare", { clusterName })).toEqual([]);
});
