import fc from "fast-check";
import { startSimulator } from "../../simulator";
import { MARK } from "../support/fixtures";
import { IS_REAL_ENGINE } from "../support/host";
import { byEngine, storyEngine } from "../support/stack";
import { quirks, round } from "./steps";
import { TerraformWorld } from "./terraformWorld";
import { World } from "./world";

async function play(quirks, hasAllowlist, rounds) {
  const sim = await startSimulator({ quirks });
  try {
    const Model = byEngine(World, TerraformWorld);
    const world = new Model(sim, quirks, hasAllowlist, await storyEngine());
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

test("whatever is edited, tampered with or lost, nothing declared is deleted, the cluster converges, plans are kept and no secret shows", async () => {
  const property = fc.asyncProperty(quirks, fc.boolean(), fc.array(round, { minLength: 3, maxLength: 6 }), play);
  const { MODEL_SEED = 1, MODEL_RUNS = IS_REAL_ENGINE ? 2 : byEngine(60, 20), MODEL_SHRINK } = process.env;
  await fc.assert(property, { seed: Number(MODEL_SEED), numRuns: Number(MODEL_RUNS), endOnFailure: !MODEL_SHRINK });
}, 7_200_000);
