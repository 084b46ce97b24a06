// Converts between a resource as the lifecycle has it and the flat properties that Pulumi stores. The keys here are in users'
// state, so they are a stored format. The engine does not display a key that starts with `__`.
import { TARGET } from "../../cluster/settings/sources";
import { type DriftRecord, findingsOf, partsOf, stateOf, type Stored } from "../../lifecycle/stored";
import type { ResourceType } from "../../schema/definition";
import { mapValues, omit, pick, type Props, withoutUndefined } from "../../util/json";
import { type Saved, STATE_VERSION, upgrade } from "../upgrade";

const KEYS = {
  version: "__stateVersion",
  id: "__id",
  instance: "__instance",
  wasImported: "__wasImported",
  cluster: "__cluster",
  trust: "__trust",
  seenAt: "__seenAt",
  unconfirmed: "__unconfirmed",
  drift: "__drift",
  isGone: "deleted",
} as const;

/** The secret usernames of other resources that this state has. A plan is offline, and could not tell them otherwise. */
export const SECRET_NAMES_KEY = "__secretNames";

/** The values under these keys may hold secrets. */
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

/** Reads the bookkeeping that needs no definition. The outputs of a `get` that is yet to be read have no cluster. */
export function peek(props: Props): Partial<Pick<Stored, "id" | "instance" | "cluster">> {
  const { id, instance, cluster } = KEYS;
  return mapValues({ id, instance, cluster }, (key) => props[key]);
}

function savedIn(kind: string, props: Props): Saved {
  return upgrade(kind, props[KEYS.version], {
    state: renamed(omit(props, [...TARGET, ...Object.values(KEYS), SECRET_NAMES_KEY]), nameOf),
    instance: peek(props).instance,
    wasImported: props[KEYS.wasImported] as boolean | undefined,
    drift: decodeDrift(props),
  });
}

/** Another resource's outputs by their names, for a caller that has no definition of it. */
export function valuesIn(kind: string, props: Props): Props {
  const { state, instance } = savedIn(kind, props);
  return { ...state, instance, seenAt: props[KEYS.seenAt] };
}

/** After an update has made the object again, the engine's ID is stale until the next refresh, and the outputs have ours. */
export function decode(definition: ResourceType, engineId: string, props: Props): Stored {
  const { state, ...upgraded } = savedIn(definition.kind, props);
  return {
    ...mapValues(omit(KEYS, ["version"]), (key) => props[key as string]),
    ...upgraded,
    ...partsOf(definition, state),
    id: peek(props).id ?? engineId,
    target: pick(props, TARGET),
  } as Stored;
}

export function encode(definition: ResourceType, stored: Stored, engineId = stored.id): Props {
  const withKeys = (state: Props): Props => renamed(state, (name) => keyOf(definition, name));
  const { id, drift, isGone } = stored;
  const values = {
    ...stored,
    version: STATE_VERSION,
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

/** The engine takes any new output of a `get` for a change. So its refresh adds no bookkeeping to what `olds` have. */
export const withoutNewBookkeeping = (outputs: Props, olds: Props): Props =>
  omit(
    outputs,
    [KEYS.version, KEYS.wasImported].filter((key) => olds[key] === undefined),
  );

/** The keys that count as a change until an update empties them. */
export function findingKeys(definition: ResourceType, stored: Stored): string[] {
  const findings = findingsOf(definition, stored).map((name) => keyOf(definition, name));
  return stored.isGone ? [...findings, KEYS.isGone] : findings;
}

/** The inputs that would declare the object as it is. The engine displays only inputs, so the findings are among them. */
export const inputsIn = (definition: ResourceType, stored: Stored, outputs: Props): Props =>
  pick(outputs, [...definition.fields, ...TARGET, ...findingKeys(definition, stored), KEYS.drift]);
