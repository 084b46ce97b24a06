// The calls of the CLI that read a cluster: a refresh, an import and a data source.
import { randomUUID } from "node:crypto";
import { ElementError } from "../../client/errors";
import { warnOfFoundDrift } from "../../lifecycle/drift";
import * as reads from "../../lifecycle/read";
import { needsStateToRemake } from "../../lifecycle/remake";
import type { Stored } from "../../lifecycle/stored";
import type { FieldType } from "../../schema/fieldInfo";
import { type Lookup, runLookup } from "../../schema/lookup";
import type { Props } from "../../util/json";
import { lookupLayout } from "./attributes";
import type { Run, TerraformCall } from "./call";
import { decode, encode, type Encoded, type Notes, valuesIn } from "./codec";
import { snakeCase } from "./names";
import { isVerified } from "./passwords";
import { type Row, toWire } from "./values";

const SETTINGS_UNKNOWN = "The provider's settings are not known until the apply";

/** Takes the place of a secret, whose value a refresh does not get. It is never sent. */
const STAND_IN = randomUUID();

function withStandIns(stored: Stored, fields: string[]): Stored {
  return { ...stored, inputs: { ...stored.inputs, ...Object.fromEntries(fields.map((field) => [field, STAND_IN])) } };
}

/** There is no result if the CLI is to forget the resource. Otherwise the plan warns of the drift, less what is ignored. */
export async function refresh(call: TerraformCall, prior: Row, notes: Notes): Promise<Encoded | undefined> {
  const { definition, operation, report } = call;
  if (operation.hasUnknownSettings) {
    report.warnOfCluster(`${SETTINGS_UNKNOWN}, so this plan has not read the cluster, and shows no drift.`);
    return { row: prior, notes };
  }
  const before = decode(definition, prior, notes);
  const { sentSecrets: sent = [] } = before;
  // A read takes out a secret that it does not try if the object has been made again.
  const untried = sent.filter((field) => !isVerified(definition, field, before.inputs));
  const { stored, drift } = await reads.refresh(call, withStandIns(before, untried));
  if (!stored) return undefined;
  // An import block may still be there, and would fail the next plan if the resource were forgotten.
  if (
    stored.isGone &&
    !before.wasImported &&
    !needsStateToRemake(call, withStandIns({ ...before, drift: undefined }, sent))
  ) {
    if (drift) warnOfFoundDrift(call, drift);
    return undefined;
  }
  if (drift?.refusal !== undefined) report.warnOfCluster(drift.refusal);
  operation.refreshed.add(call.key);
  if (before.isUnfinished) operation.guard.noteUnfinished(call, stored);
  const stillSent = sent.filter((field) => !untried.includes(field) || stored.inputs[field] !== undefined);
  return encode(definition, { ...stored, sentSecrets: stillSent }, prior);
}

export async function importObject(call: TerraformCall, id: string): Promise<Encoded> {
  const { definition, operation, key } = call;
  if (operation.hasUnknownSettings)
    throw new ElementError(`${SETTINGS_UNKNOWN}. Apply their source first, with -target.`);
  const stored = await reads.find(call, id, {});
  operation.imported.add(key);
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

export async function readDataSource(run: Run, lookup: Lookup, config: Row = {}): Promise<Row> {
  if (run.hasUnknownSettings)
    throw new ElementError(`${SETTINGS_UNKNOWN}. Give this block a depends_on for their source.`);
  const { inputs, outputs } = lookupLayout(lookup);
  const result = await runLookup(lookup, run.clusters, valuesIn(inputs, config));
  const row = { ...config };
  for (const { name, type, field } of outputs) row[name] = toWire(renameMembers(result[field.name], field.type), type);
  return row;
}
