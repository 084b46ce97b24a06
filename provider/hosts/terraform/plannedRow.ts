// The parts of a planned row. The CLI compares it with the prior row, so whatever does not change must be the very same value.
import type { Plan } from "../../lifecycle/plan";
import type { ResourceType } from "../../schema/definition";
import { hasUnknown, pick, UNKNOWN } from "../../util/json";
import { layoutOf } from "./attributes";
import { differingFields, inputsIn } from "./codec";
import { secretNames } from "./names";
import { fromWire, NOT_YET_KNOWN, type Row, toWire } from "./values";

/** The row of a new object, in which all that the provider computes is yet to be known. */
export function newRow(definition: ResourceType, config: Row): Row {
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
export function unchangedArguments(definition: ResourceType, prior: Row, config: Row): Row {
  const changed = differingFields(definition, inputsIn(definition, prior), inputsIn(definition, config));
  const kept = layoutOf(definition).inputs.filter(({ name, type, field, computed }) => {
    // A boolean that is written down has one form only.
    if (changed.has(field.name) || (type === "bool" && config[name] != null)) return false;
    // The CLI accepts no null in place of a value, and no value in place of a null unless the attribute is computed.
    // A null in state stands for the attribute's default.
    return config[name] == null ? computed : prior[name] != null;
  });
  return Object.fromEntries(kept.map(({ name }) => [name, prior[name]]));
}

/** The defaults of the booleans that the block leaves out. State may have another value, which only an update replaces. */
export function defaultBooleans(definition: ResourceType, prior: Row, config: Row): Row {
  const leftOut = layoutOf(definition).inputs.filter(
    ({ name, type, computed }) => type === "bool" && computed && config[name] == null && prior[name] != null,
  );
  return Object.fromEntries(leftOut.map(({ name, field }) => [name, field.default]));
}

/** Takes from the prior row the host's own attributes that an update keeps. */
export function keptByUpdate(definition: ResourceType, prior: Row, changed: string[]): Row {
  const respells = [...definition.meta.values()].some(
    ({ derivedFrom }) => derivedFrom && changed.includes(derivedFrom),
  );
  const sent = layoutOf(definition).secrets.map((field) => secretNames(field).sent);
  return pick(prior, ["id", ...sent, ...(respells ? [] : ["cluster_identity"])]);
}

export function outputsIn(definition: ResourceType, { outputs }: Plan): Row {
  const entries = layoutOf(definition).outputs.map(({ name, type, field }): [string, unknown] => {
    const value = outputs[field.name];
    return [name, value === UNKNOWN ? NOT_YET_KNOWN : toWire(value, type)];
  });
  return Object.fromEntries(entries);
}

/** The names of the arguments that are unknown, wholly or in part. */
export const unknownArguments = (definition: ResourceType, config: Row): string[] =>
  layoutOf(definition).inputs.flatMap(({ name, type }) => (hasUnknown(fromWire(config[name], type)) ? name : []));
