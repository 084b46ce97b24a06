// The planned changes of one run. Each step of the engine is matched with a provider's plan, or is described from the step itself.
import type { JournalChange, PlanEntry, WriteOutcome } from "../../provider/lifecycle/journal";
import { quote } from "../../provider/util/quote";
import { contentOf, type ReviewChange } from "./change";
import type { Clusters } from "./clusters";
import { ofType } from "./journal";
import { outcomeOfPlan, outcomeOfStep } from "./outcomes";
import { plansIn, stepsWithoutPlan } from "./plans";
import { isSuperseded, type ReviewedRun } from "./runs";
import type { Step } from "./step";
import type { DescribedStep } from "./stepEffects";

export interface Planned {
  changes: ReviewChange[];
  /** The steps that nobody accounts for, in words. */
  problems: string[];
}

const isSelfDescribed = ({ action, weakenings = [] }: Step): boolean =>
  ["delete", "forget", "import"].includes(action) || weakenings.length > 0;

const describeUnaccounted = ({ action, name }: Step): string =>
  `Nothing tells what the step to ${action} ${quote(name)} means for access. Run the command on this machine, with the provider of this version.`;

/** Terraform's steps come from a plan of the review's own, and the apply may have planned otherwise. */
function unlistedDeletes({ entries, steps }: ReviewedRun): string[] {
  const isListed = (key: string): boolean => steps.some((step) => step.key === key && step.action === "delete");
  return ofType(entries, "write").some(({ deleted, stepKey }) => deleted && !isListed(stepKey))
    ? ["The apply has deleted a resource that its plan did not list. Save a plan, and review the apply of that file."]
    : [];
}

/** What a preview alone tells of, the apply after it has not reached. */
const outcomeInPreview = ({ applies, opensApply }: ReviewedRun): WriteOutcome | undefined =>
  applies.length > 0 || opensApply ? "skipped" : undefined;

/** A change, and the resource that it belongs to. */
interface Item {
  change: JournalChange;
  resource: ReviewChange["resource"];
  /** Tells apart the resources that share a key because their names are not known yet. */
  copy?: number;
  outcomeInApply: () => WriteOutcome;
}

function itemsOfProviders(run: ReviewedRun, plans: PlanEntry[]): Item[] {
  return [...plans, ...ofType(run.entries, "read")].flatMap((entry, index) => {
    const { stepKey: key, type, object, changes } = entry;
    if (changes.length === 0 || isSuperseded(run, { key, action: "update" })) return [];
    const copy = object ? 0 : plans.slice(0, index).filter(({ stepKey }) => stepKey === key).length;
    return changes.map((change) => ({
      change,
      resource: entry,
      copy,
      outcomeInApply: () => (type === "read" ? "done" : outcomeOfPlan(run, key, change)),
    }));
  });
}

interface OwnStep {
  step: Step;
  cluster: string;
  described?: DescribedStep;
}

/** The steps for which the engine asks no provider for a plan. */
async function ownSteps(run: ReviewedRun, plans: PlanEntry[], clusters: Clusters): Promise<OwnStep[]> {
  const steps = run.steps.filter(isSelfDescribed);
  if (steps.length === 0) return [];
  // To describe a step takes the code of every resource, which is slow to load, and a drift check seldom has such a step.
  const { describeStep } = await import("./stepEffects.js");
  return steps.map((step) => {
    const cluster = clusters.idIn(run, step.old?.cluster.id ?? "");
    const neighbours = plans.filter((plan) => clusters.idIn(run, plan.cluster) === cluster);
    return { step, cluster, described: describeStep(step, { plans: neighbours, login: clusters.loginOn(cluster) }) };
  });
}

function itemsOfStep(run: ReviewedRun, { step, cluster, described }: OwnStep): Item[] {
  if (!described || isSuperseded(run, step)) return [];
  return described.effects.map((effect) => ({
    change: { ...effect, origin: "plan", cluster },
    resource: { stepKey: step.key, kind: described.kind, name: step.name },
    outcomeInApply: () => outcomeOfStep(run, step, effect),
  }));
}

function inReview(
  run: ReviewedRun,
  cluster: string,
  { change, resource, copy = 0, outcomeInApply }: Item,
): ReviewChange[] {
  const outcome = run.isApply ? outcomeInApply() : outcomeInPreview(run);
  if (outcome === "needless") return [];
  const owner = change.isOfCluster ? [] : [run.stateId, resource.stepKey, copy];
  const content = contentOf(change);
  return [{ ...change, cluster, resource, content, outcome, identity: JSON.stringify([cluster, owner, content]) }];
}

export async function plannedIn(run: ReviewedRun, clusters: Clusters): Promise<Planned> {
  const plans = plansIn(run);
  const own = await ownSteps(run, plans, clusters);
  /** The objects that have a resource, each with its cluster. */
  const declared = new Set([
    ...plans.map(({ cluster, object }) => JSON.stringify([clusters.idIn(run, cluster), object?.label])),
    ...own.map(({ cluster, described }) => JSON.stringify([cluster, described?.label])),
  ]);
  const changes = [...itemsOfProviders(run, plans), ...own.flatMap((each) => itemsOfStep(run, each))]
    .flatMap((item) => inReview(run, clusters.idIn(run, item.change.cluster), item))
    .filter(
      ({ cluster, unlessDeclared }) => !unlessDeclared || !declared.has(JSON.stringify([cluster, unlessDeclared])),
    );
  const missing = [
    ...stepsWithoutPlan(run.steps, plans),
    ...own.flatMap(({ step, described }) => (described ? [] : step)),
  ];
  return { changes, problems: [...missing.map(describeUnaccounted), ...unlistedDeletes(run)] };
}
