// Pulumi has no import step for a dynamic resource, so its create takes the object over. No preview has shown how that
// object differs from the program, and therefore an adoption writes nothing.
import { ElementError } from "../../../client/errors";
import type { Call } from "../../../lifecycle/call";
import type { CallContext } from "../../../lifecycle/context";
import { fieldsOf } from "../../../lifecycle/differences";
import { recordPlan } from "../../../lifecycle/journalEntries";
import { planChange, planCreate } from "../../../lifecycle/plan";
import { storedAsFound } from "../../../lifecycle/read";
import type { Stored } from "../../../lifecycle/stored";
import { acquire, createIn, refuseUncreatable, runWrite } from "../../../lifecycle/write";
import { isJsonObject, pick, type Props } from "../../../util/json";
import { quote, quoteAll } from "../../../util/quote";
import type { AdoptionNotes } from "./adoptionNotes";

/** A longer value, such as SAML metadata, would bury the rest of the message. */
const LONGEST_SHOWN = 200;

/** Names a field that differs, with the cluster's value where that is safe to print. An object may hold anything. */
async function describeDifference(
  { definition }: Call,
  context: CallContext,
  field: string,
  found: unknown,
): Promise<string> {
  if (definition.meta.get(field)?.secret) return `${field} (not known to be the one in use)`;
  if (isJsonObject(found) || (await context.mayBeSecret(field))) return field;
  if (found === undefined) return `${field} (the cluster has none)`;
  const value = Array.isArray(found)
    ? `[${quoteAll(found.map(String))}]`
    : typeof found === "string"
      ? quote(found)
      : JSON.stringify(found);
  return value.length > LONGEST_SHOWN ? field : `${field} (the cluster has ${value})`;
}

async function refusal(call: Call, context: CallContext, fields: string[], found: Props): Promise<ElementError> {
  const differences = await Promise.all(fields.map((field) => describeDifference(call, context, field, found[field])));
  const secrets = fields.filter((field) => call.definition.meta.get(field)?.secret);
  const without = secrets.length > 0 ? `, without ${secrets.join(" and ")},` : "";
  return new ElementError(
    `Not adopted, because the program and ${context.cluster.address} differ in ${differences.join(", ")}. An adoption changes nothing, since no preview can show what it would change. Declare the object as it is${without} and run \`pulumi up\`. Then make your changes. \`npx pulumi-netapp-element import\` prints the code for all that the cluster has.`,
  );
}

/** With `mayCreate`, it makes the object if there is none to adopt. */
export function adopt(
  call: Call,
  news: Props,
  importId: string,
  mayCreate: boolean,
  notes: AdoptionNotes,
): Promise<Stored> {
  const { definition } = call;
  return acquire(call, news, async (context) => {
    const found =
      (await definition.find?.(context, importId, pick(news, definition.fields))) ?? "there is nothing to adopt.";
    if (typeof found === "string") {
      if (!mayCreate)
        throw new ElementError(`Cannot import ${quote(importId)} from ${context.cluster.address}: ${found}`);
      refuseUncreatable(call, news);
      // The plan has told a review of an adoption.
      recordPlan(call, { ...planCreate(call, news), action: "create" });
      return createIn(call, context, news);
    }
    call.operation.ownership.claimExclusively(call, news, "acquire", { objectId: found.id, isAdopted: true });
    const before = storedAsFound(call, context, found, news);
    const plan = planChange(call, before, news);
    if (plan.paths.length > 0) throw await refusal(call, context, fieldsOf(plan.paths), found.state);
    const stored = await runWrite(call, context, { news, plan, run: () => Promise.resolve(found) });
    notes.done.add(call.key);
    return stored;
  });
}
