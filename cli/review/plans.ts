// A provider may plan a resource several times in a run. This picks the plan that counts for each of the engine's steps.
import type { PlanEntry, ResourceFacts } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import { ofType } from "./journal";
import type { Run } from "./run";
import type { Step } from "./step";

const needsPlan = ({ action }: Step): boolean => action === "create" || action === "update";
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
export function plansIn({ engine, entries, steps }: Run): PlanEntry[] {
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

export function stepsWithoutPlan(steps: Step[], plans: PlanEntry[]): Step[] {
  const keys = new Set(plans.map(({ stepKey }) => stepKey));
  const hasPlan = (step: Step): boolean =>
    keys.has(step.key) || (step.hasUnknownKey === true && plans.some((plan) => isOfType(plan, step)));
  return steps.filter((step) => needsPlan(step) && !hasPlan(step));
}
