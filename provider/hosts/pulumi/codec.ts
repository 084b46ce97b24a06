// Between a resource as the lifecycle has it and the flat properties that Pulumi stores. The keys here are in users'
// state, so they are a stored format. The engine does not display a key that starts with `__`.
import { randomBytes } from "node:crypto";
import { TARGET } from "../../cluster/settings/sources";
import { type DriftRecord, findingsOf, partsOf, stateOf, type Stored } from "../../lifecycle/stored";
import type { ResourceType } from "../../schema/definition";
import { digest } from "../../util/digest";
import { mapValues, omit, pick, type Props, withoutUndefined } from "../../util/json";

const KEYS = {
  id: "__id",
  instance: "__instance",
  cluster: "__cluster",
  trust: "__trust",
  seenAt: "__seenAt",
  unconfirmed: "__unconfirmed",
  drift: "__drift",
  isGone: "deleted",
} as const;

/** State from earlier versions may have these, and nothing needs them. */
const RETIRED_KEYS = ["__imported"];

// The length of an instance tells a resource that the engine imported from one that was created.
export const createdInstance = (): string => randomBytes(6).toString("hex");
export const importedInstance = (label: string): string => digest(label);
const IMPORTED_LENGTH = importedInstance("").length;

/** The secret usernames of other resources that this state has. A plan is offline, and could not tell them otherwise. */
export const SECRET_NAMES_KEY = "__secretNames";

/** These hold paths or values that may be secret. */
const SECRET_KEYS: string[] = ["connection", KEYS.unconfirmed, KEYS.drift, SECRET_NAMES_KEY];

export const isAlwaysSecret = ({ meta }: ResourceType, key: string): boolean =>
  SECRET_KEYS.includes(key) || meta.get(key)?.secret === true;

/** The key of a member of the state. Private data is hidden, unless a plan is to show it. */
export function keyOf({ private: privateData, meta }: ResourceType, name: string): string {
  return Object.hasOwn(privateData?.shape ?? {}, name) && !meta.get(name)?.shown ? `__${name}` : name;
}

export const nameOf = (key: string): string => key.replace(/^__/, "");

export const renamed = (props: Props, rename: (key: string) => string): Props =>
  Object.fromEntries(Object.entries(props).map(([key, value]) => [rename(key), value]));

/** The drift that a refresh has recorded. Inputs have it too, because a check sees no outputs. */
export function decodeDrift(props: Props | undefined): DriftRecord | undefined {
  const record = props?.[KEYS.drift] as DriftRecord | undefined;
  return record && { ...record, before: renamed(record.before, nameOf) };
}

/** What outputs say without their resource's definition. Those of a `get` that is yet to be read have no cluster. */
export function peek(props: Props): Partial<Pick<Stored, "id" | "instance" | "cluster">> {
  const { id, instance, cluster } = KEYS;
  return mapValues({ id, instance, cluster }, (key) => props[key]);
}

/** After an update has made the object again, the engine's ID is stale until the next refresh, and the outputs have ours. */
export function decode(definition: ResourceType, engineId: string, props: Props): Stored {
  const bookkeeping = mapValues(KEYS, (key) => props[key]);
  const state = renamed(omit(props, [...TARGET, ...Object.values(KEYS), ...RETIRED_KEYS, SECRET_NAMES_KEY]), nameOf);
  const { id = engineId, instance } = peek(props);
  return {
    ...bookkeeping,
    ...partsOf(definition, state),
    id,
    target: pick(props, TARGET),
    drift: decodeDrift(props),
    wasImported: instance?.length === IMPORTED_LENGTH,
  } as Stored;
}

export function encode(definition: ResourceType, stored: Stored, engineId = stored.id): Props {
  const withKeys = (state: Props): Props => renamed(state, (name) => keyOf(definition, name));
  const { id, drift, isGone } = stored;
  const values = {
    ...stored,
    id: id === engineId ? undefined : id,
    drift: drift && { ...drift, before: withKeys(drift.before) },
    isGone: isGone === true ? true : undefined,
  };
  const bookkeeping = Object.entries(KEYS).map(([name, key]): [string, unknown] => [
    key,
    values[name as keyof typeof KEYS],
  ]);
  return withoutUndefined({ ...withKeys(stateOf(stored)), ...stored.target, ...Object.fromEntries(bookkeeping) });
}

/** The keys that count as a change until an update empties them. */
export function findingKeys(definition: ResourceType, stored: Stored): string[] {
  const findings = findingsOf(definition, stored).map((name) => keyOf(definition, name));
  return stored.isGone ? [...findings, KEYS.isGone] : findings;
}

/** The inputs that would declare the object as it is. The engine displays only inputs, so the findings are among them. */
export const inputsIn = (definition: ResourceType, stored: Stored, outputs: Props): Props =>
  pick(outputs, [...definition.fields, ...TARGET, ...findingKeys(definition, stored), KEYS.drift]);
