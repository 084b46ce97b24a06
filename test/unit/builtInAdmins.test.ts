// Anyone can give an account the name of one of Element's own. The commands take none for Element's on its name alone.
import { cli, envOf } from "../support/processes";
import { MARK, simulator } from "../support/fixtures";

const PAIRING_NAME = "__SF_pair_0123456789abcdef";

/** What `import`, `report` and `doctor` make of a cluster. */
async function verdicts(sim) {
  const run = (...args) => cli(args, envOf(sim));
  const imported = await run("import");
  const { admins } = JSON.parse((await run("report", "--format", "json")).stdout).clusters[0];
  return {
    declared: imported.stdout.match(/new ClusterAdmin\(/g).length,
    doubted: imported.stderr.match(/does not confirm/g)?.length ?? 0,
    marked: admins.filter(({ marks }) => marks.includes("element")).length,
    warned: (await run("doctor")).stdout.match(/Find out who made it/g)?.length ?? 0,
  };
}

test.each([
  ["listed", 2],
  ["hidden", 1],
])("one login too many casts doubt on all, where the real one is %s", async (pairingAccount, visible) => {
  const sim = await simulator({ quirks: { pairingAccount } });
  sim.callAs({ user: "admin" }, "StartClusterPairing");
  expect(await verdicts(sim)).toEqual({ declared: 1, doubted: 0, marked: 1, warned: 0 });
  sim.addAdmin({ username: PAIRING_NAME, access: ["administrator"] });
  expect(await verdicts(sim)).toEqual({ declared: 1, doubted: visible, marked: 0, warned: visible });
});

test("a VASA admin that a user has added is not Element's", async () => {
  const sim = await simulator();
  const account = { username: `vasa_admin_${sim.uniqueId}`, password: MARK, access: ["read"], acceptEula: true };
  sim.callAs({ user: "admin" }, "AddClusterAdmin", account);
  expect(await verdicts(sim)).toEqual({ declared: 1, doubted: 1, marked: 0, warned: 1 });
});
