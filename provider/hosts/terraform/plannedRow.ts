// Turns a plan into the row that the CLI expects. The CLI compares that row with the prior one, so whatever does not change
// must be the very same value. An apply plans each change again, and the second row must fit the first.
import type { Plan } from "../../lifecycle/plan";
import type { WriteOnlyPlan } from "../../lifecycle/writeOnly";
import type { ResourceType } from "../../schema/definition";
import { hasUnknown, pick, UNKNOWN } from "../../util/json";
import { layoutOf } from "./attributes";
import type { TerraformCall } from "./call";
import { differingFields, inputsIn } from "./codec";
import type { RunHistory } from "./guard";
import { secretNames } from "./names";
import { versionChanges } from "./passwords";
import { fromWire, NOT_YET_KNOWN, type Row, toWire } from "./values";

/** The row of a new object, in which all that the provider computes is yet to be known. */
function newRow({ definition, config }: TerraformCall): Row {
  const { inputs, outputs, secrets } = layoutOf(definition);
  const row: Row = { ...config, id: NOT_YET_KNOWN, cluster_identity: NOT_YET_KNOWN, planned_for: null, findings: [] };
  for (const { name, type, field } of inputs) row[name] ??= toWire(field.default, type);
  for (const { name } of outputs) row[name] = NOT_YET_KNOWN;
  for (const { value, sent } of secrets.map(secretNames)) {
    Object.assign(row, { [value]: null, [sent]: config[value] == null ? false : NOT_YET_KNOWN });
  }
  return row;
}

function outputsIn(definition: ResourceType, { outputs }: Plan): Row {
  const entries = layoutOf(definition).outputs.map(({ name, type, field }): [string, unknown] => {
    const value = outputs[field.name];
    return [name, value === UNKNOWN ? NOT_YET_KNOWN : toWire(value, type)];
  });
  return Object.fromEntries(entries);
}

export const rowOfCreate = (call: TerraformCall, plan: Plan): Row => ({
  ...newRow(call),
  ...outputsIn(call.definition, plan),
  // The CLI itself refuses a second plan that has another value here. That works even if the guard cannot read the first plan.
  planned_for: call.operation.clusters.settings.expectedIdentity({}).address ?? NOT_YET_KNOWN,
});

/** The configuration's row, with the prior value of each argument that has not really changed, such as in its line ends. */
export function configuredRow(call: TerraformCall, prior: Row): Row {
  const { definition, config } = call;
  const changed = differingFields(definition, inputsIn(definition, prior), inputsIn(definition, config));
  const kept = layoutOf(definition).inputs.filter(({ name, type, field, computed }) => {
    // A boolean that is written down has one form only.
    if (changed.has(field.name) || (type === "bool" && config[name] != null)) return false;
    // The CLI accepts no null in place of a value, and no value in place of a null unless the attribute is computed.
    // A null in state stands for the attribute's default.
    return config[name] == null ? computed : prior[name] != null;
  });
  return {
    ...newRow(call),
    ...Object.fromEntries(kept.map(({ name }) => [name, prior[name]])),
    planned_for: prior.planned_for,
  };
}

const changedFields = (definition: ResourceType, prior: Row, row: Row): string[] =>
  layoutOf(definition).inputs.flatMap(({ name, field }) => (row[name] === prior[name] ? [] : field.name));

/** Whether the CLI sees a change in the arguments or the findings. The lifecycle may see none in the same values. */
export const changesRow = (definition: ResourceType, prior: Row, row: Row): boolean =>
  changedFields(definition, prior, row).length > 0 || (prior.findings as unknown[]).length > 0;

/** The names of the arguments that are unknown, wholly or in part. */
export const unknownArguments = ({ definition, config }: TerraformCall): string[] =>
  layoutOf(definition).inputs.flatMap(({ name, type }) => (hasUnknown(fromWire(config[name], type)) ? name : []));

/** The defaults of the booleans that the block leaves out. State may have another value, which only an update replaces. */
function defaultBooleans({ definition, config }: TerraformCall, prior: Row): Row {
  const leftOut = layoutOf(definition).inputs.filter(
    ({ name, type, computed }) => type === "bool" && computed && config[name] == null && prior[name] != null,
  );
  return Object.fromEntries(leftOut.map(({ name, field }) => [name, field.default]));
}

/** Takes from the prior row the host's own attributes that an update keeps. */
function keptByUpdate(definition: ResourceType, prior: Row, changed: string[]): Row {
  const changesDerived = [...definition.meta.values()].some(
    ({ derivedFrom }) => derivedFrom && changed.includes(derivedFrom),
  );
  const sent = layoutOf(definition).secrets.map((field) => secretNames(field).sent);
  return pick(prior, ["id", ...sent, ...(changesDerived ? [] : ["cluster_identity"])]);
}

/** An argument that the first plan did not know must keep the configuration's form, even if state has the same value. */
function argumentsToEcho(definition: ResourceType, history: RunHistory, hasChanges: boolean): string[] {
  if (history.firstPlan) return history.firstPlan.unknownArguments ?? [];
  // The first plan cannot be read. If the second one changes nothing, the first must have had an unknown argument.
  return history.isSecondPlan && !hasChanges ? layoutOf(definition).inputs.map(({ name }) => name) : [];
}

interface Change {
  prior: Row;
  /** The result of `configuredRow`. */
  row: Row;
  plan: WriteOnlyPlan;
  history: RunHistory;
}

export function rowOfChange(call: TerraformCall, { prior, row, plan, history }: Change): Row {
  const { definition, config } = call;
  const defaults = defaultBooleans(call, prior);
  if (plan.action === "replace") return { ...row, ...defaults };

  const hasNewVersion = layoutOf(definition).secrets.some((field) => versionChanges(call, field));
  const hasChanges = plan.action !== "keep" || hasNewVersion || changesRow(definition, prior, row);
  const echoed = argumentsToEcho(definition, history, hasChanges);
  const planned = { ...row, ...outputsIn(definition, plan), ...pick(config, echoed) };
  if (plan.action === "recreate") return { ...planned, ...defaults };

  Object.assign(planned, keptByUpdate(definition, prior, changedFields(definition, prior, row)));
  for (const { field, reason } of plan.secrets) {
    // Unknown values may turn out unchanged. The second plan can then send a password only if this one has left room for it.
    if (reason || hasUnknown(plan.inputs)) planned[secretNames(field).sent] = NOT_YET_KNOWN;
  }
  const showsUpdate =
    hasChanges || plan.secrets.some(({ reason }) => reason) || Boolean(history.firstPlan?.unknownArguments?.length);
  // The CLI saves the private bytes only in an update, so some attribute has to change.
  if (plan.savesState && !showsUpdate) planned.cluster_identity = NOT_YET_KNOWN;
  // Only an update is planned a second time.
  const isUpdate = showsUpdate || plan.savesState === true || history.firstPlan !== undefined || echoed.length > 0;
  return isUpdate ? { ...planned, ...defaults } : planned;
}

/** A destroy starts with an ordinary plan, of which it uses only the refresh. So that plan is neither checked nor guarded. */
export function rowBeforeDestroy(call: TerraformCall): Row {
  const { definition, prior } = call;
  if (!prior) return newRow(call);
  const outputs = layoutOf(definition).outputs.map(({ name }) => name);
  return { ...newRow(call), ...keptByUpdate(definition, prior, []), ...pick(prior, outputs) };
}
