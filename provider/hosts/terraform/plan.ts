import { ElementError } from "../../client/errors";
import { checkInputs } from "../../lifecycle/check";
import { warnOfRecordedDrift } from "../../lifecycle/drift";
import { claimantOf } from "../../lifecycle/ownership";
import { consequencesOf, mustRemake } from "../../lifecycle/plan";
import { announceRemake, fieldsThatReplace } from "../../lifecycle/remake";
import { findingsOf, stateOf, type Stored } from "../../lifecycle/stored";
import type { ResourceType } from "../../schema/definition";
import { hasUnknown, pick, type Props } from "../../util/json";
import { layoutOf } from "./attributes";
import { reportFailures, type TerraformCall } from "./call";
import { clusterIn, decode, differingFields, type Encoded, inputsIn, type Notes, secretsIn, valuesIn } from "./codec";
import { secretNames, snakeCase } from "./names";
import { askIdentity } from "./newIdentity";
import { planSecret, reviewVersion, versionChanges } from "./passwords";
import { encodeClaim } from "./savedPlan";
import { argumentsToEcho, unknownArguments } from "./secondPlan";
import { NOT_YET_KNOWN, type Row, toWire } from "./values";

export interface Planned extends Encoded {
  /** The attributes whose change needs a new object. */
  replaces?: string[];
}

/** What the configuration says of a resource, by the names of its fields. */
export const declaredIn = (definition: ResourceType, config: Row, prior?: Row): Props => ({
  ...valuesIn(layoutOf(definition).inputs, config, prior),
  ...secretsIn(definition, config),
});

/** The row of a new object. All that the cluster adds is yet to be known. */
function newRow(definition: ResourceType, config: Row): Row {
  const { inputs, outputs, secrets } = layoutOf(definition);
  const row: Row = { ...config, id: NOT_YET_KNOWN, cluster_identity: NOT_YET_KNOWN, planned_for: null, findings: [] };
  for (const { name, type, field } of inputs) row[name] ??= toWire(field.default, type);
  for (const { name, field } of outputs) {
    const { finding, outlastsUpdate } = definition.meta.get(field.name) ?? {};
    row[name] = finding && !outlastsUpdate ? [] : NOT_YET_KNOWN;
  }
  for (const { value, sent } of secrets.map(secretNames)) {
    Object.assign(row, { [value]: null, [sent]: config[value] == null ? false : NOT_YET_KNOWN });
  }
  return row;
}

/** The same with the prior value of each input that has not really changed, such as a text with other line ends. */
function keepUnchanged(definition: ResourceType, row: Row, prior: Row, config: Row): Row {
  const changed = differingFields(definition, inputsIn(definition, prior), inputsIn(definition, row));
  const kept = layoutOf(definition).inputs.filter(
    // The CLI accepts no value in place of a null, and no null in place of a value, unless the attribute is computed.
    ({ name, field, computed }) =>
      !changed.has(field.name) && prior[name] != null && (computed || config[name] != null),
  );
  return { ...row, planned_for: prior.planned_for, ...Object.fromEntries(kept.map(({ name }) => [name, prior[name]])) };
}

/** The same with what an update leaves as it is. */
function keepOutputs(definition: ResourceType, row: Row, prior: Row, changed: string[], changes: boolean): Row {
  const { outputs, secrets } = layoutOf(definition);
  const respells = [...definition.meta.values()].some(
    ({ derivedFrom }) => derivedFrom && changed.includes(derivedFrom),
  );
  const kept = [
    "id",
    ...(respells ? [] : ["cluster_identity"]),
    ...outputs.filter(({ field }) => !changes || !definition.meta.get(field.name)?.finding).map(({ name }) => name),
    ...secrets.map((field) => secretNames(field).sent),
  ];
  return { ...row, ...Object.fromEntries(kept.map((name) => [name, prior[name]])) };
}

export async function planCreate(call: TerraformCall, config: Row): Promise<Planned | undefined> {
  const { definition, operation, key } = call;
  const { inputs, draft, failures } = checkInputs(call, declaredIn(definition, config), {});
  reportFailures(call, failures);
  if (failures.length > 0) return undefined;
  operation.addressCheck.noteCreate();
  const claim = operation.guard.create(call, draft, await (operation.identity ??= askIdentity(operation)));
  for (const field of Object.keys(secretsIn(definition, config))) reviewVersion(call, field, inputs, config);
  // The CLI itself refuses a second plan that has another value here, which holds even where the guard cannot read the first.
  const plannedFor = operation.clusters.expectedIdentity({}).address ?? NOT_YET_KNOWN;
  const notes = { instance: key, creates: claimantOf(call, draft)?.name.label, claim: claim && encodeClaim(claim) };
  return { row: { ...newRow(definition, config), planned_for: plannedFor }, notes };
}

/** The CLI then asks for the plan of a create, and for none of the delete. */
function planReplacement(call: TerraformCall, stored: Stored, inputs: Props, fields: string[]): string[] {
  const { guard, imported } = call.operation;
  if (imported.has(call.key)) {
    throw new ElementError(
      `The imported object and the configuration differ in ${fields.join(" and ")}, so an apply would delete the object. Correct the import block or the resource.`,
    );
  }
  guard.remove(call, stored);
  warnOfRecordedDrift(call, stored, inputs, new Set());
  return fields.map(snakeCase);
}

export async function planUpdate(
  call: TerraformCall,
  prior: Row,
  config: Row,
  notes: Notes,
): Promise<Planned | undefined> {
  const { definition, operation, report } = call;
  const stored = decode(definition, prior, notes);
  const secrets = secretsIn(definition, config);
  const fresh = keepUnchanged(definition, newRow(definition, config), prior, config);
  const news = { ...valuesIn(layoutOf(definition).inputs, fresh, prior), ...secrets };
  // State has no secrets, so those that were sent stand as unchanged. That keeps a settled resource free of warnings.
  const olds = {
    ...stored.inputs,
    ...Object.fromEntries((stored.sentSecrets ?? []).map((field) => [field, secrets[field]])),
  };
  const { inputs, draft, failures } = checkInputs(call, news, { olds, beforeDrift: stored.drift?.before });
  reportFailures(call, failures);
  if (failures.length > 0) return undefined;

  const replacing = fieldsThatReplace(call, stored, inputs);
  if (replacing.length > 0) return { row: fresh, notes, replaces: planReplacement(call, stored, inputs, replacing) };

  const changed = layoutOf(definition).inputs.flatMap(({ name, field }) =>
    fresh[name] === prior[name] ? [] : field.name,
  );
  const changesMore = changed.length + findingsOf(definition, stored).length + (prior.findings as unknown[]).length > 0;
  const hasNewVersion = layoutOf(definition).secrets.some((field) => versionChanges(field, prior, config));
  const echoed = pick(config, argumentsToEcho(call, stored, changesMore || hasNewVersion));

  const { warning, removes } = consequencesOf(call, stateOf(stored), inputs);
  const isImported = operation.imported.has(call.key);
  const claim = operation.guard.keep(call, draft, stored, isImported, unknownArguments(definition, config));
  const plannedNotes = { ...notes, claim: claim && encodeClaim(claim) };
  operation.guard.removeOthers(call, stored, removes);
  warnOfRecordedDrift(call, { ...stored, inputs: { ...stored.inputs, ...secrets } }, inputs, new Set());
  if (warning !== undefined) report.warn(warning);
  if (mustRemake(call, stored, inputs)) {
    announceRemake(call, stored, inputs);
    return { row: { ...fresh, ...echoed }, notes: { ...plannedNotes, toSend: Object.keys(secrets) } };
  }

  const toSend: string[] = [];
  const unknowns: Row = {};
  for (const field of Object.keys(secrets)) {
    const verdict = await planSecret(call, field, { stored, inputs, prior, config, changesMore });
    // Unknown values may turn out unchanged. The second plan can then send a password only if this one has left room for it.
    if (verdict === "send" || hasUnknown(inputs)) unknowns[secretNames(field).sent] = NOT_YET_KNOWN;
    if (verdict !== "keep") toSend.push(field);
    if (verdict !== "keep" || isImported) reviewVersion(call, field, inputs, config);
  }
  const row = keepOutputs(definition, fresh, prior, changed, changesMore);
  return { row: { ...row, ...echoed, ...unknowns }, notes: { ...plannedNotes, toSend } };
}

export function planDestroy(call: TerraformCall, prior: Row, notes: Notes): void {
  call.operation.addressCheck.noteStored(call, clusterIn(prior));
  call.operation.guard.remove(call, decode(call.definition, prior, notes));
}

/** A destroy starts with an ordinary plan, of which it uses only the refresh. So nothing in that plan may stop it. */
export function planBeforeDestroy({ definition }: TerraformCall, prior: Row | undefined, config: Row): Row {
  const row = newRow(definition, config);
  return prior ? keepOutputs(definition, row, prior, [], false) : row;
}
