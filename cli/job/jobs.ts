// The jobs of a pipeline. Each resolves to its exit code.
import { ElementError } from "../../provider/client/errors";
import { print } from "../io/standardOutput";
import { isUndone, type ReviewChange } from "../review/change";
import { FORMATS } from "../review/formats";
import { type Review, reviewOf } from "../review/review";
import type { Watched } from "../review/watch";
import type { Audience } from "./audience";
import type { Engine } from "./engines";
import { reviewOfAll, type Runner } from "./runner";

const FOUND_SEVERE = 7;
const OUTDATED = "The branch has a newer commit, so this job has applied nothing.";

export interface Job {
  engine: Engine;
  runner: Runner;
  audience: Audience;
}

const isSevereFinding = ({ origin, severity, known, accepted }: ReviewChange): boolean =>
  origin !== "plan" && severity === "high" && !known && !accepted;

/** The part of a review that someone must hear of at once, apart from what `told` had. There is none if that is nothing. */
function alarmIn(review: Review | undefined, told?: Review): Review | undefined {
  if (!review) return undefined;
  const isTold = ({ identity }: ReviewChange): boolean =>
    told?.changes.some((each) => each.identity === identity) ?? false;
  const changes = review.changes.filter((change) => (isSevereFinding(change) || isUndone(change)) && !isTold(change));
  const problems = review.problems.filter((problem) => !told?.problems.includes(problem));
  return changes.length + problems.length > 0 ? { ...review, changes, problems, advice: [] } : undefined;
}

async function raise(audience: Audience, alarm: Review | undefined): Promise<boolean> {
  return alarm === undefined || audience.alert(FORMATS.text(alarm));
}

async function summarized(audience: Audience, [watched]: Watched[]): Promise<Review> {
  if (!watched) throw new ElementError(`${OUTDATED} Start it again on that commit.`);
  const review = await reviewOf(watched);
  audience.summarize(review);
  return review;
}

async function preview({ engine, runner, audience }: Job): Promise<number> {
  const review = await summarized(audience, await runner.run(engine.preview));
  await audience.comment("preview", FORMATS.markdown(review));
  return review.exitCode;
}

async function up({ engine, runner, audience }: Job): Promise<number> {
  const watched = await runner.apply(engine.up);
  if (watched.length === 0) {
    const note = `${OUTDATED} That commit's job, or the next monitor job, applies both.`;
    print(note);
    await audience.comment("up", `${note}\n`);
    return 0;
  }
  const review = await summarized(audience, watched);
  await raise(audience, alarmIn(review));
  await audience.comment("up", FORMATS.markdown(review));
  return review.exitCode;
}

/** A saved change is no longer new. So the monitors are saved only once the message about what they have found has been sent. */
async function monitor({ engine, runner, audience }: Job): Promise<number> {
  const { look, save } = await engine.monitors();
  const looked = await runner.runEach(look);
  const first = alarmIn(await reviewOfAll(looked));
  const saved = (await raise(audience, first)) ? await runner.runEach(save) : [];
  const applied = await runner.apply(engine.up);
  if (applied.length === 0) print(OUTDATED);

  const review = await reviewOfAll([...looked, ...saved, ...applied], true);
  if (!review) return 0;
  audience.summarize(review);
  await raise(audience, alarmIn(review, first));
  return review.exitCode === 0 && review.changes.some(isSevereFinding) ? FOUND_SEVERE : review.exitCode;
}

async function drift({ engine, runner, audience }: Job): Promise<number> {
  const review = await summarized(audience, await runner.run(engine.drift));
  await raise(audience, alarmIn(review));
  return review.exitCode;
}

async function repair({ engine, runner, audience }: Job): Promise<number> {
  const review = await summarized(audience, await runner.apply(engine.repair));
  // A repair saves what the monitors have found, so no later job would tell of that.
  await raise(audience, alarmIn({ ...review, changes: review.changes.filter(({ outcome }) => outcome !== "done") }));
  return review.exitCode;
}

export const JOBS = { preview, up, monitor, drift, repair };
