import { openCall, PulumiOperation } from "../../provider/hosts/pulumi/call";
import { configSources } from "../../provider/hosts/pulumi/settings";
import { warnOfFoundDrift } from "../../provider/lifecycle/drift";
import { asMove, planChange } from "../../provider/lifecycle/plan";
import { clusterAdmin } from "../../provider/resources/clusterAdmin";
import { clusterAdminAllowlist } from "../../provider/resources/clusterAdminAllowlist";
import { UNKNOWN } from "../../provider/util/json";

const SOURCES = configSources({ get: (name) => ({ clusters: { west: {} } })[name], env: {} });
const JOE = { ...clusterAdmin.defaults, username: "joe", access: ["read"], acceptEula: true, password: "x" };

function callFor(definition, { operation = new PulumiOperation(SOURCES, () => {}), name = "r", log = () => {} } = {}) {
  return openCall(definition, operation, { name, log, ignoreChanges: [], secretInputs: [] }, []);
}

const stored = (more) => ({
  id: "2",
  inputs: JOE,
  outputs: { clusterAdminId: 2 },
  private: {},
  target: {},
  cluster: {},
  ...more,
});
const SUPPLANTED = { inputs: { ...JOE, authMethod: "Ldap" }, drift: { before: JOE, authors: [] } };

test.each([
  ["nothing has changed", {}, {}, { action: "keep", paths: [], outputs: { clusterAdminId: 2 } }],
  ["its access changes", {}, { access: ["volumes"] }, { action: "update", paths: [["access"]] }],
  ["a write is unconfirmed", { unconfirmed: [["access"]] }, {}, { action: "update", paths: [["access"]] }],
  ["it has a finding", { private: { sessionsToEnd: true } }, {}, { action: "update", paths: [] }],
  ["its name changes", {}, { username: "ann" }, { action: "replace", replaces: ["username"], deletesFirst: false }],
  ["its method changes", {}, { authMethod: "Idp" }, { action: "replace", deletesFirst: true }],
  ["it is gone", { isGone: true }, {}, { action: "recreate", outputs: { clusterAdminId: UNKNOWN } }],
  ["an account of another method has its name", SUPPLANTED, {}, { action: "recreate", replaces: [] }],
])("the plan for an admin when %s", (_, state, change, expected) => {
  expect(planChange(callFor(clusterAdmin), stored(state), { ...JOE, ...change })).toMatchObject(expected);
});

test("a move to another cluster is a replacement that makes the new object first", () => {
  const call = callFor(clusterAdmin);
  const plan = planChange(call, stored(), { ...JOE, cluster: "west" });
  expect(plan).toMatchObject({ action: "update", newTargets: ["cluster"] });
  expect(asMove(call, stored(), plan)).toMatchObject({ action: "replace", replaces: ["cluster"], deletesFirst: false });
});

test("an allowlist's plan names the accounts that go with it, and empties its finding", () => {
  const inputs = { usernames: [], removeUnlisted: true };
  const state = stored({
    inputs,
    outputs: { unlisted: ["door"] },
    private: { unlistedAccounts: [{ clusterAdminID: 7, authMethod: "Cluster" }] },
  });
  expect(planChange(callFor(clusterAdminAllowlist), state, inputs)).toMatchObject({
    action: "update",
    outputs: { unlisted: [] },
    removes: [{ kind: "ClusterAdmin", id: "7" }],
    warnings: [expect.stringContaining('will remove "door"')],
  });
});

test("two resources whose state has no instance are each told of the same drift", () => {
  const [operation, said] = [new PulumiOperation(SOURCES, () => {}), []];
  for (const name of ["one", "two"]) {
    const call = callFor(clusterAdmin, { operation, name, log: (_, text) => said.push(text) });
    warnOfFoundDrift(call, { before: stored(), after: undefined, authors: [] });
  }
  expect(said).toEqual(['ClusterAdmin "one": it was removed.', 'ClusterAdmin "two": it was removed.']);
});
