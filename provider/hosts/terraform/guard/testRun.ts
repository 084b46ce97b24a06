// `terraform test` applies the configuration to a state of its own, import blocks included, and ends by destroying that state.
// An object that a test finds on the cluster belongs to someone else, so a test may change and delete only what it has made.
import { ElementError } from "../../../client/errors";
import type { Call } from "../../../lifecycle/call";
import { effectsOf } from "../../../lifecycle/effects";
import { planChange } from "../../../lifecycle/plan";
import { find } from "../../../lifecycle/read";
import { findingsOf, stateOf, type Stored } from "../../../lifecycle/stored";
import { objectNameOf } from "../../../schema/definition";
import type { Props } from "../../../util/json";

function notMadeByTest(verb: string, label = "an object"): ElementError {
  return new ElementError(
    `A test may not ${verb} ${label}, which it has not made. Give this run \`command = plan\`, or test on a cluster that does not have it, such as that of \`npx pulumi-netapp-element simulate\`.`,
  );
}

function refuseWrite(call: Call, stored: Stored, news: Props): void {
  const { definition } = call;
  const effects = effectsOf(call, { before: stateOf(stored), after: news });
  if (effects.length === 0 && findingsOf(definition, stored).length === 0 && !stored.isGone) return;
  throw notMadeByTest("change", objectNameOf(definition, stored.inputs)?.label);
}

/** Fails an update that would change or remove what the test has not made. */
export function checkUpdateInTest(call: Call, stored: Stored, news: Props): void {
  const [removed] = planChange(call, stored, news).removes;
  if (removed) throw notMadeByTest("remove", removed.name.label);
  if (stored.wasImported) refuseWrite(call, stored, news);
}

/**
 * Whether a create would take over an object that is in use, which then counts as imported. It fails if the create would
 * change that object.
 */
export async function takesOverInTest(call: Call, news: Props): Promise<boolean> {
  if (!call.definition.takesOver) return false;
  // A cluster has one such object, so it needs no ID. The object is unused if all of its values are empty or off.
  const found = await find(call, "", {});
  if (!Object.values(found.inputs).some(Boolean)) return false;
  refuseWrite(call, found, news);
  return true;
}
