import { setTimeout as sleep } from "node:timers/promises";
import { ElementError } from "../../client/errors";
import type { Identity } from "../../cluster/identity";
import { checkInputs } from "../../lifecycle/check";
import { claimantOf } from "../../lifecycle/ownership";
import * as plans from "../../lifecycle/plan";
import type { Plan } from "../../lifecycle/plan";
import type { Stored } from "../../lifecycle/stored";
import type { ResourceType } from "../../schema/definition";
import { hasUnknown, pick, type Props, UNKNOWN } from "../../util/json";
import { layoutOf } from "./attributes";
import { reportFailures, type TerraformCall, type TerraformOperation } from "./call";
import { decode, differingFields, type Encoded, inputsIn, type Notes, secretsIn, valuesIn } from "./codec";
import { secretNames, snakeCase } from "./names";
import { planSecrets, versionChanges, warnOfVersion } from "./passwords";
import { encodeClaim } from "./savedPlan";
import { fromWire, NOT_YET_KNOWN, type Row, toWire } from "./values";

const IDENTITY_WAIT_MS = 5000;

export interface Planned extends Encoded {
  /** The attributes whose change needs a new object. */
  replaces?: string[];
}

/** What the configuration says of a resource, by the names of its fields. */
export const declaredIn = (definition: ResourceType, config: Row, prior?: Row): Props => ({
  ...valuesIn(layoutOf(definition).inputs, config, prior),
  ...secretsIn(definition, config),
});

/** The row of a new object, in which all that the provider computes is yet to be known. */
function newRow(definition: ResourceType, config: Row): Row {
  const { inputs, outputs, secrets } = layoutOf(definition);
  const row: Row = { ...config, id: NOT_YET_KNOWN, cluster_identity: NOT_YET_KNOWN, planned_for: null, findings: [] };
  for (const { name, type, field } of inputs) row[name] ??= toWire(field.default, type);
  for (const { name } of outputs) row[name] = NOT_YET_KNOWN;
  for (const { value, sent } of secrets.map(secretNames)) {
    Object.assign(row, { [value]: null, [sent]: config[value] == null ? false : NOT_YET_KNOWN });
  }
  return row;
}

/** Takes from the prior row each argument that has not really changed, such as a text with other line ends. */
function unchangedArguments(definition: ResourceType, prior: Row, config: Row): Row {
  const changed = differingFields(definition, inputsIn(definition, prior), inputsIn(definition, config));
  const kept = layoutOf(definition).inputs.filter(
    // The CLI accepts no value in place of a null, and no null in place of a value, unless the attribute is computed.
    ({ name, field, computed }) => !changed.has(field.name) && (computed || config[name] != null),
  );
  return pick(
    prior,
    kept.map(({ name }) => name),
  );
}

/** Takes from the prior row the host's own attributes that an update keeps. */
function keptByUpdate(definition: ResourceType, prior: Row, changed: string[]): Row {
  const respells = [...definition.meta.values()].some(
    ({ derivedFrom }) => derivedFrom && changed.includes(derivedFrom),
  );
  const sent = layoutOf(definition).secrets.map((field) => secretNames(field).sent);
  return pick(prior, ["id", ...sent, ...(respells ? [] : ["cluster_identity"])]);
}

function outputsIn(definition: ResourceType, { outputs }: Plan): Row {
  const entries = layoutOf(definition).outputs.map(({ name, type, field }): [string, unknown] => {
    const value = outputs[field.name];
    return [name, value === UNKNOWN ? NOT_YET_KNOWN : toWire(value, type)];
  });
  return Object.fromEntries(entries);
}

/** The names of the arguments that are unknown, wholly or in part. */
const unknownArguments = (definition: ResourceType, config: Row): string[] =>
  layoutOf(definition).inputs.flatMap(({ name, type }) => (hasUnknown(fromWire(config[name], type)) ? name : []));

/**
 * An apply plans each change again, and that second plan must fit the first. So an argument that the first plan did not
 * wholly know must stay as the configuration has it, even if state has the same value in another form.
 */
function argumentsToEcho(call: TerraformCall, stored: Stored, changesSomething: boolean): string[] {
  const { cli, guard, refreshed, hasUnknownSettings } = call.operation;
  // Only the first plan follows a refresh.
  if (refreshed.has(call.key)) return [];
  const first = guard.firstClaimOf(call, stored);
  if (first) return first.unknownArguments ?? [];
  // The first plan's claim may be out of reach. A second plan that changes nothing then shows that something was unknown.
  const isSecond = cli?.command.name !== "plan" && cli?.command.refreshes && !hasUnknownSettings;
  return isSecond && !changesSomething ? layoutOf(call.definition).inputs.map(({ name }) => name) : [];
}

/**
 * Asks a cluster who it is, for the plan of a new resource. That has no identity in state, so without a pinned certificate
 * the guard could not tell its cluster from any other. The plan goes on without an answer, as it may have no way there.
 */
async function askIdentity({ cli, clusters, hasUnknownSettings }: TerraformOperation): Promise<Identity | undefined> {
  const isPinned = clusters.expectedIdentity({}).certificate !== undefined;
  if (isPinned || hasUnknownSettings || !cli?.command.refreshes) return undefined;
  try {
    return (await Promise.race([clusters.cluster({}), sleep(IDENTITY_WAIT_MS, undefined, { ref: false })]))?.identity;
  } catch (error) {
    if (error instanceof ElementError) return undefined;
    throw error;
  }
}

export async function planCreate(call: TerraformCall, config: Row): Promise<Planned | undefined> {
  const { definition, operation, key } = call;
  const { inputs, failures } = checkInputs(call, declaredIn(definition, config), {});
  reportFailures(call, failures);
  if (failures.length > 0) return undefined;

  const plan = plans.planCreate(call, inputs);
  operation.addressCheck.noteCreate();
  const claim = operation.guard.create(call, plan, await (operation.identity ??= askIdentity(operation)));
  for (const field of Object.keys(secretsIn(definition, config))) warnOfVersion(call, field, inputs, config);
  // The CLI itself refuses a second plan that has another value here, which holds even where the guard cannot read the first.
  const plannedFor = operation.clusters.expectedIdentity({}).address ?? NOT_YET_KNOWN;
  return {
    row: { ...newRow(definition, config), ...outputsIn(definition, plan), planned_for: plannedFor },
    notes: { instance: key, creates: claimantOf(call, inputs)?.name.label, claim: encodeClaim(claim) },
  };
}

export async function planUpdate(
  call: TerraformCall,
  prior: Row,
  config: Row,
  notes: Notes,
): Promise<Planned | undefined> {
  const { definition, operation } = call;
  const layout = layoutOf(definition);
  const stored = decode(definition, prior, notes);
  const secrets = secretsIn(definition, config);
  const row: Row = {
    ...newRow(definition, config),
    ...unchangedArguments(definition, prior, config),
    planned_for: prior.planned_for,
  };
  // State has no secrets, so those that were sent stand as unchanged. That keeps a settled resource free of warnings.
  const olds = { ...stored.inputs, ...pick(secrets, stored.sentSecrets ?? []) };
  const news = { ...valuesIn(layout.inputs, row, prior), ...secrets };
  const { inputs, failures } = checkInputs(call, news, { olds, beforeDrift: stored.drift?.before });
  reportFailures(call, failures);
  if (failures.length > 0) return undefined;

  // The lifecycle plans as if no secret had changed. Which ones to send is decided below.
  const withSecrets = { ...stored, inputs: { ...stored.inputs, ...secrets } };
  const plan = plans.planChange(call, withSecrets, inputs);
  const changed = layout.inputs.flatMap(({ name, field }) => (row[name] === prior[name] ? [] : field.name));
  const changesMore = plan.action !== "keep" || changed.length + (prior.findings as unknown[]).length > 0;
  const hasNewVersion = layout.secrets.some((field) => versionChanges(field, prior, config));
  const echoed = pick(config, argumentsToEcho(call, stored, changesMore || hasNewVersion));
  const isImported = operation.imported.has(call.key);
  const claim = operation.guard.change(call, stored, plan, isImported, unknownArguments(definition, config));
  plans.announce(call, withSecrets, plan);

  // After a replacement's plan, the CLI asks for the plan of a create, and for none of the delete.
  if (plan.action === "replace") return { row, notes, replaces: plan.replaces.map(snakeCase) };
  const planned = { ...row, ...outputsIn(definition, plan), ...echoed };
  const plannedNotes = { ...notes, claim: encodeClaim(claim) };
  if (plan.action === "recreate") return { row: planned, notes: { ...plannedNotes, toSend: Object.keys(secrets) } };

  const { toSend, unknowns } = await planSecrets(call, { stored, inputs, prior, config, changesMore });
  return {
    row: { ...planned, ...keptByUpdate(definition, prior, changed), ...unknowns },
    notes: { ...plannedNotes, toSend },
  };
}

export function planDestroy(call: TerraformCall, prior: Row, notes: Notes): void {
  const stored = decode(call.definition, prior, notes);
  call.operation.addressCheck.noteStored(call, stored.cluster);
  call.operation.guard.delete(call, stored);
}

/** A destroy starts with an ordinary plan, of which it uses only the refresh. So nothing in that plan may stop it. */
export function planBeforeDestroy({ definition }: TerraformCall, prior: Row | undefined, config: Row): Row {
  const row = newRow(definition, config);
  if (!prior) return row;
  const outputs = layoutOf(definition).outputs.map(({ name }) => name);
  return { ...row, ...keptByUpdate(definition, prior, []), ...pick(prior, outputs) };
}
