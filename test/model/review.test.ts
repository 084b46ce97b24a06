import fc from "fast-check";
import { startSimulator } from "../../simulator";
import { movableClock } from "../support/clock";
import { MARK, simulator } from "../support/fixtures";
import { HOST } from "../support/host";
import { PulumiReviewer, QuickReviewer, TerraformReviewer } from "./reviewers";
import { sequence } from "./reviewSteps";
import { ReviewWorld } from "./reviewWorld";
import { runsOr, seedsOr } from "./settings";

jest.mock("../../cli/review/child", () => ({ runChild: (...args) => TerraformReviewer.runChild(...args) }));

async function play({ hasAllowlist, first, steps }, reviewer, counts) {
  const start = () => startSimulator({ password: `${MARK}-admin` });
  const sims = { east: await start(), west: await start() };
  // The processes of a real Pulumi keep the real time.
  const clock = reviewer instanceof PulumiReviewer ? undefined : movableClock();
  try {
    const world = Object.assign(new ReviewWorld(sims, reviewer, hasAllowlist, counts), { clock });
    for (const { byHand = [], edits, fault } of [{ edits: first }, ...steps]) {
      for (const each of byHand) world.changeByHand(each);
      for (const each of edits) world.edit(each);
      await world.step(fault);
    }
  } finally {
    clock?.restore();
    await Promise.all(Object.values(sims).map((sim) => sim.stop()));
  }
}

const noCounts = () => ({ previews: 0, failed: 0, incomplete: 0 });

const quick = (host) => [`the quick engine and the ${host} host`, 30, () => new QuickReviewer(host)];
const real = (host) => [`Pulumi and the ${host} host`, 1, () => PulumiReviewer.start(host)];
const ENGINES = globalThis.TEST_REAL_ENGINE
  ? [HOST === "terraform" ? ["OpenTofu", 4, () => new TerraformReviewer()] : real(HOST)]
  : [quick("dynamic"), quick("plugin")];

describe.each(ENGINES)("under %s", (name, runs, startReviewer) => {
  test("the review of a preview names the writes of the apply, and the review of the apply marks those as done", async () => {
    const counts = noCounts();
    const property = fc.asyncProperty(sequence, async (each) => play(each, await startReviewer(), counts));
    await fc.assert(property, {
      seed: seedsOr([1])[0],
      numRuns: runsOr(runs),
      endOnFailure: !process.env.MODEL_SHRINK,
    });
    if (process.env.MODEL_RUNS) process.stderr.write(`Under ${name}: ${JSON.stringify(counts)}\n`);
    expect(counts.incomplete).toBe(0);
    expect(counts.failed).toBeLessThan(counts.previews / 2);
  }, 7_200_000);

  test("the model notices a write that no review names", async () => {
    const sims = { east: await simulator(), west: await simulator() };
    const reviewer = await startReviewer();
    const review = reviewer.review.bind(reviewer);
    reviewer.review = async (...args) => ({ ...(await review(...args)), changes: [] });
    const world = new ReviewWorld(sims, reviewer, false, noCounts());
    world.edit({ type: "banner", text: "One" });
    await expect(world.step()).rejects.toThrow(
      '"notPlanned":["west banner set"],"writtenButNotDone":["west banner set"]',
    );
  });
});
