// Pulumi has no import step for a dynamic resource, so its create takes the object over and brings it to the inputs.
import { ElementError } from "../../../client/errors";
import type { Call } from "../../../lifecycle/call";
import { applyRules } from "../../../lifecycle/check";
import { fieldsOf } from "../../../lifecycle/differences";
import { asUpdate, planChange } from "../../../lifecycle/plan";
import { storedAsFound } from "../../../lifecycle/read";
import type { Stored } from "../../../lifecycle/stored";
import { acquire, createIn, refuseUncreatable, runWrite } from "../../../lifecycle/write";
import { pick, type Props } from "../../../util/json";
import { quote } from "../../../util/quote";
import type { AdoptionNotes } from "./adoptionNotes";

/** With `mayCreate`, it makes the object if there is none to adopt. */
export function adopt(
  call: Call,
  news: Props,
  importId: string,
  mayCreate: boolean,
  notes: AdoptionNotes,
): Promise<Stored> {
  const { definition, report } = call;
  return acquire(call, news, async (context) => {
    const found =
      (await definition.find?.(context, importId, pick(news, definition.fields))) ?? "there is nothing to adopt.";
    if (typeof found === "string") {
      if (!mayCreate)
        throw new ElementError(`Cannot import ${quote(importId)} from ${context.cluster.address}: ${found}`);
      refuseUncreatable(call, news);
      return createIn(call, context, news);
    }
    call.operation.ownership.claimExclusively(call, news, "acquire", { objectId: found.id, isAdopted: true });
    const before = storedAsFound(call, context, found, news);
    const plan = planChange(call, before, news);
    // The check could not yet tell which of the inputs would be written.
    const [failure] = applyRules(call, plan.inputs, { olds: found.state });
    if (failure) throw new ElementError(failure.reason);

    const update = asUpdate(call, before, plan);
    const stored = await runWrite(call, context, { news, plan, run: () => definition.update(context, found, update) });
    const label = definition.identify(plan.inputs)?.label ?? "it";
    if (plan.paths.length === 0) notes.unchanged.add(call.key);
    else report.info(`adopted ${label} and changed ${fieldsOf(plan.paths).join(", ")}.`);
    return stored;
  });
}
