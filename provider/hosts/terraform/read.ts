// The calls of the CLI that read a cluster: a refresh, an import and a data source.
import { ElementError } from "../../client/errors";
import { type FoundDrift, recordFoundDrift, warnOfFoundDrift } from "../../lifecycle/drift";
import * as reads from "../../lifecycle/read";
import type { Stored } from "../../lifecycle/stored";
import { isVerified } from "../../schema/definition";
import type { FieldType } from "../../schema/fieldInfo";
import { type Lookup, runLookup } from "../../schema/lookup";
import type { Props } from "../../util/json";
import { lookupLayout } from "./attributes";
import type { TerraformCall, TerraformOperation } from "./call";
import { decode, encode, type Encoded, valuesIn } from "./codec";
import { snakeCase } from "./names";
import { sentAfterRefresh } from "./passwords";
import { type Row, toWire } from "./values";

const SETTINGS_UNKNOWN = "The provider's settings are not known until the apply";

/** With -refresh-only no plan follows, and only a plan has the passwords to try. */
function reviewWithoutPlan(call: TerraformCall, stored: Stored, drift: FoundDrift | undefined): void {
  if (drift) recordFoundDrift(call, drift);
  if (!stored.sentSecrets?.some((field) => isVerified(call.definition, field, stored.inputs))) return;
  const text = "With -refresh-only, no password is checked. Review the command without it.";
  call.operation.journal?.({ type: "problem", text });
}

/** Returns `undefined` if the CLI is to forget the resource. Other drift is left to the plan, which can tell what is ignored. */
export async function refresh(call: TerraformCall, prior: Row): Promise<Encoded | undefined> {
  const { definition, operation, report, notes } = call;
  if (operation.hasUnknownSettings) {
    const text = `${SETTINGS_UNKNOWN}, so this plan has not read the cluster, and shows no drift.`;
    report.warnOfCluster(text);
    operation.journal?.({ type: "problem", text: `${text} Apply their source first, with -target.` });
    return { row: prior, notes };
  }
  const { stored, drift } = await reads.refresh(call, decode(definition, prior, notes));
  if (!stored) {
    if (drift) warnOfFoundDrift(call, drift);
    return undefined;
  }
  if (drift?.refusal !== undefined) report.warnOfCluster(drift.refusal);
  if (operation.cli?.command.isRefreshOnly) reviewWithoutPlan(call, stored, drift);
  operation.guard.noteRefresh(call, stored);
  return encode(definition, { ...stored, sentSecrets: sentAfterRefresh(prior, stored) }, prior);
}

export async function importObject(call: TerraformCall, id: string): Promise<Encoded> {
  const { definition, operation, key } = call;
  if (operation.hasUnknownSettings)
    throw new ElementError(`${SETTINGS_UNKNOWN}. Apply their source first, with -target.`);
  const stored = await reads.find(call, id, {});
  operation.guard.noteImport(call);
  return encode(definition, { ...stored, instance: key, wasImported: true });
}

/** A value with Terraform's names for the members that its type declares. */
function renameMembers(value: unknown, type: FieldType): unknown {
  if (type.kind === "list") return (value as unknown[]).map((item) => renameMembers(item, type.items));
  if (type.kind !== "object") return value;
  return Object.fromEntries(
    type.fields.map((field) => [snakeCase(field.name), renameMembers((value as Props)[field.name], field.type)]),
  );
}

export async function readDataSource(operation: TerraformOperation, lookup: Lookup, config: Row = {}): Promise<Row> {
  if (operation.hasUnknownSettings)
    throw new ElementError(`${SETTINGS_UNKNOWN}. Give this block a depends_on for their source.`);
  const { inputs, outputs } = lookupLayout(lookup);
  const result = await runLookup(lookup, operation.clusters, valuesIn(inputs, config));
  const row = { ...config };
  for (const { name, type, field } of outputs) row[name] = toWire(renameMembers(result[field.name], field.type), type);
  return row;
}
