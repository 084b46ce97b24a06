import fc from "fast-check";
import { startSimulator } from "../../simulator";
import { MARK, simulator } from "../support/fixtures";
import { byEngine, HOST, realEngine, storyEngine } from "../support/stack";
import { runsOr, seedsOr } from "./settings";
import { quirks, round } from "./steps";
import { TerraformWorld } from "./terraformWorld";
import { World } from "./world";

const Model = byEngine(World, TerraformWorld);

async function play(quirks, hasAllowlist, rounds, startEngine = storyEngine) {
  const sim = await startSimulator({ quirks });
  try {
    const world = new Model(sim, quirks, hasAllowlist, await startEngine());
    await world.converge();
    for (const { tamperings, edits, outages, faults, blind } of rounds) {
      for (const each of tamperings) world.tamper(each);
      for (const each of edits) world.edit(each);
      for (const each of outages) await world.applyDuring(each);
      for (const each of faults) sim.fail(each);
      if (blind === "refused") sim.fail({ kind: "error", name: "xRefused", skip: 3 });
      if (blind !== "no") await world.run("up", { continueOnError: true });
      if (blind === "refused") sim.heal();
      await world.converge();
      sim.heal();
      await world.verify();
    }
  } finally {
    await sim.stop();
  }
}

const JOE = {
  type: "declare",
  slot: "A",
  provider: "dynamic",
  authMethod: "Cluster",
  access: ["read"],
  attributes: {},
};

/** A create fails after its write, and then the next apply stops before it gets to that resource. */
const UNFINISHED_TWICE = {
  tamperings: [],
  edits: [{ ...JOE, password: `${MARK}-one`, ignoreChanges: [] }],
  outages: [{ fault: { kind: "reset", method: "ListClusterAdmins" }, skip: 1 }, { failsDependency: true }],
  faults: [],
  blind: "no",
};

test("an account whose create has failed twice ends up in state", () => play({}, false, [UNFINISHED_TWICE]));

test.each([false, true])(
  "the model notices a password that an update sends unplanned, with refresh %s",
  async (refresh) => {
    const onRequest = ({ method }) => {
      if (method === "ModifyClusterAdmin") sim.admins()[1].password = `${MARK}-unplanned`;
    };
    const sim = await simulator({ onRequest });
    const world = new Model(sim, {}, false, await storyEngine());
    const joe = { ...JOE, password: `${MARK}-one`, ignoreChanges: [] };
    world.edit(joe);
    await world.converge();
    await world.verify();
    world.edit({ ...joe, access: ["volumes"] });
    await expect(world.run("up", { refresh })).rejects.toMatchObject({ matcherResult: { actual: ["password"] } });
  },
);

const SEEDS = seedsOr([1, 2, 3]);
const SEQUENCE = fc.tuple(quirks, fc.boolean(), fc.array(round, { minLength: 3, maxLength: 6 }));

function playSequences(seed, numRuns, startEngine) {
  const property = fc.asyncProperty(SEQUENCE, (sequence) => play(...sequence, startEngine));
  return fc.assert(property, { seed, numRuns, endOnFailure: !process.env.MODEL_SHRINK });
}

test.each(SEEDS)(
  "whatever is edited, tampered with or lost, nothing declared is deleted, the cluster converges, plans are kept and no secret shows (seed %d)",
  (seed) => playSequences(seed, runsOr(byEngine(25, 8)), storyEngine),
  7_200_000,
);

if (HOST === "terraform") {
  test("the same holds for the built provider in its own processes", () =>
    playSequences(SEEDS[0], 1, () => realEngine(HOST)));
}
