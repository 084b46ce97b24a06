// A review lists an `ignoreChanges` that is new. The engine tells a provider only the present one, and has the old one in state.
import { effectsOfIgnoring } from "../../lifecycle/effects";
import type { Plan } from "../../lifecycle/plan";
import type { Stored } from "../../lifecycle/stored";
import { parsePath } from "../../util/paths";
import type { PulumiCall } from "./call";

/** The plan, with the effects of each ignored path that is not among `earlier`. */
export function withIgnored(call: PulumiCall, plan: Plan, earlier: string[] = []): Plan {
  const added = call.request.ignoreChanges.filter((path) => !earlier.includes(path));
  return { ...plan, effects: [...plan.effects, ...effectsOfIgnoring(call, plan.inputs, added.map(parsePath))] };
}

/** The paths that the resource ignored in the last apply. There are none if state cannot be read, so that all count as new. */
export async function ignoredInState({ operation, request }: PulumiCall, { instance }: Stored): Promise<string[]> {
  if (!operation.journal || request.ignoreChanges.length === 0) return [];
  const resources = await operation.stackState.resources(request.stack);
  return resources?.find((each) => each.instance === instance)?.ignoreChanges ?? [];
}
