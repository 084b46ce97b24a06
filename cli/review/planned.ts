// The planned changes of one run. Each step of the engine is matched with a provider's plan, or is described from the step itself.
import type { JournalChange, PlanEntry, ResourceFacts, WriteOutcome } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import { quote } from "../../provider/util/quote";
import { contentOf, type ReviewChange } from "./change";
import type { Clusters } from "./clusters";
import { ofType } from "./journal";
import { outcomeOfPlan, outcomeOfStep } from "./outcomes";
import type { Step } from "./run";
import { isSuperseded, type ReviewedRun } from "./runs";

export interface Planned {
  changes: ReviewChange[];
  /** The steps that nobody accounts for, in words. */
  problems: string[];
}

const needsPlan = ({ action }: Step): boolean => action === "create" || action === "update";
const isSelfDescribed = ({ action, weakenings = [] }: Step): boolean =>
  ["delete", "forget", "import"].includes(action) || weakenings.length > 0;
const isOfType = ({ stepKey }: ResourceFacts, { type }: Step): boolean => stepKey.startsWith(`${type} `);

/** Of the plans that have one key: the one that knows most. Several resources share a key only while their names are unknown. */
function lastWord(plans: PlanEntry[], isKeyUnique: boolean): PlanEntry[] {
  const first = plans.filter(({ isRepeated }) => !isRepeated);
  const latest = isKeyUnique ? first.slice(-1) : [...new Map(first.map((plan) => [plan.instance, plan])).values()];
  const known = [...plans.filter(({ isRepeated }) => isRepeated), ...latest].findLast(
    ({ hasUnknowns }) => !hasUnknowns,
  );
  return known ? [known] : latest;
}

/** One plan for each resource that the program declares. */
function plansIn({ engine, entries, steps }: ReviewedRun): PlanEntry[] {
  const byKey = new Map<string, PlanEntry[]>();
  for (const plan of ofType(entries, "plan")) cached(byKey, plan.stepKey, () => []).push(plan);
  const plans = [...byKey.values()].flatMap((each) => lastWord(each, engine === "pulumi"));
  // An apply plans a create again once its name is known, and that plan has another key.
  const keys = new Set(steps.map(({ key }) => key));
  for (const later of plans.filter(({ stepKey }) => !keys.has(stepKey))) {
    const early = steps.filter((step) => step.hasUnknownKey && isOfType(later, step)).map(({ key }) => key);
    const index = plans.findIndex(({ stepKey }) => early.includes(stepKey));
    if (index >= 0) plans.splice(index, 1);
  }
  return plans;
}

function unaccounted(steps: Step[], plans: PlanEntry[]): Step[] {
  const keys = new Set(plans.map(({ stepKey }) => stepKey));
  const hasPlan = (step: Step): boolean =>
    keys.has(step.key) || (step.hasUnknownKey === true && plans.some((plan) => isOfType(plan, step)));
  return steps.filter((step) => needsPlan(step) && !hasPlan(step));
}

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

export async function plannedIn(run: ReviewedRun, clusters: Clusters): Promise<Planned> {
  const idOf = (cluster: string): string => clusters.idIn(run, cluster);
  const plans = plansIn(run);
  const missing = unaccounted(run.steps, plans);
  /** The objects that have a resource, each with its cluster. */
  const declared = new Set(plans.map(({ cluster, object }) => JSON.stringify([idOf(cluster), object?.label])));

  const changes: ReviewChange[] = [];

  function add(change: JournalChange, resource: ReviewChange["resource"], inApply: () => WriteOutcome, copy = 0): void {
    const outcome = run.isApply ? inApply() : outcomeInPreview(run);
    if (outcome === "needless") return;
    const cluster = idOf(change.cluster);
    const owner = change.isOfCluster ? [] : [run.stateId, resource.stepKey, copy];
    const content = contentOf(change);
    changes.push({
      ...change,
      cluster,
      resource,
      content,
      outcome,
      identity: JSON.stringify([cluster, owner, content]),
    });
  }

  for (const [index, entry] of [...plans, ...ofType(run.entries, "read")].entries()) {
    const { stepKey: key, type, object } = entry;
    if (entry.changes.length === 0 || isSuperseded(run, { key, action: "update" })) continue;
    const copy = object ? 0 : plans.slice(0, index).filter(({ stepKey }) => stepKey === key).length;
    for (const change of entry.changes)
      add(change, entry, () => (type === "read" ? "done" : outcomeOfPlan(run, key, change)), copy);
  }
  for (const step of run.steps.filter(isSelfDescribed)) {
    // To describe a step takes the code of every resource, which is slow to load, and a drift check seldom has such a step.
    const { describeStep } = await import("./stepEffects.js");
    const cluster = idOf(step.old?.cluster.id ?? "");
    const neighbours = plans.filter((plan) => idOf(plan.cluster) === cluster);
    const described = describeStep(step, { plans: neighbours, login: clusters.loginOn(cluster) });
    if (!described) {
      if (step.outcome !== "failed") missing.push(step);
      continue;
    }
    declared.add(JSON.stringify([cluster, described.label]));
    const resource = { stepKey: step.key, kind: described.kind, name: step.name };
    for (const effect of isSuperseded(run, step) ? [] : described.effects)
      add({ ...effect, origin: "plan", cluster }, resource, () => outcomeOfStep(run, step, effect));
  }

  const counts = ({ cluster, unlessDeclared }: ReviewChange): boolean =>
    unlessDeclared === undefined || !declared.has(JSON.stringify([cluster, unlessDeclared]));
  const problems = [...missing.map(describeUnaccounted), ...unlistedDeletes(run)];
  return { changes: changes.filter(counts), problems };
}
