// The planned changes of one run. Each step of the engine is matched with a provider's plan, or is described from the step itself.
import type { JournalChange, PlanEntry, ResourceFacts } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import { quote } from "../../provider/util/quote";
import { contentOf, type ReviewChange } from "./change";
import type { Clusters } from "./clusters";
import { ofType } from "./journal";
import type { Step } from "./run";
import type { ReviewedRun } from "./runs";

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

export async function plannedIn(run: ReviewedRun, clusters: Clusters): Promise<Planned> {
  const idOf = (cluster: string): string => clusters.idIn(run, cluster);
  const plans = plansIn(run);
  const missing = unaccounted(run.steps, plans);
  /** The objects that have a resource, each with its cluster. */
  const declared = new Set(plans.map(({ cluster, object }) => JSON.stringify([idOf(cluster), object?.label])));

  function inReview(change: JournalChange, resource: ReviewChange["resource"], copy = 0): ReviewChange {
    const cluster = idOf(change.cluster);
    const owner = change.isOfCluster ? [] : [run.stateId, resource.stepKey, copy];
    const content = contentOf(change);
    return { ...change, cluster, resource, content, identity: JSON.stringify([cluster, owner, content]) };
  }

  const changes = [...plans, ...ofType(run.entries, "read")].flatMap((entry, index, all) => {
    const copy = entry.object ? 0 : all.slice(0, index).filter(({ stepKey }) => stepKey === entry.stepKey).length;
    return entry.changes.map((change) => inReview(change, entry, copy));
  });
  for (const step of run.steps.filter(isSelfDescribed)) {
    // To describe a step takes the code of every resource, which is slow to load, and a drift check seldom has such a step.
    const { describeStep } = await import("./stepEffects.js");
    const cluster = idOf(step.old?.cluster.id ?? "");
    const neighbours = plans.filter((plan) => idOf(plan.cluster) === cluster);
    const described = describeStep(step, { plans: neighbours, login: clusters.loginOn(cluster) });
    if (!described) {
      missing.push(step);
      continue;
    }
    declared.add(JSON.stringify([cluster, described.label]));
    const resource = { stepKey: step.key, kind: described.kind, name: step.name };
    changes.push(...described.effects.map((effect) => inReview({ ...effect, origin: "plan", cluster }, resource)));
  }

  const counts = ({ cluster, unlessDeclared, resource }: ReviewChange): boolean =>
    !run.appliedLater?.has(resource.stepKey) &&
    !(unlessDeclared !== undefined && declared.has(JSON.stringify([cluster, unlessDeclared])));
  return { changes: changes.filter(counts), problems: missing.map(describeUnaccounted) };
}
