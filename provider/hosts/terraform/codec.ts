// Converts between the lifecycle's `Stored` and what the CLI stores: a row of attributes, and private bytes. This is a stored
// format. The delete of a replacement gets the private bytes of the create, so all that a delete needs is in the row.
import type { ZodType } from "zod";
import type { Identity } from "../../cluster/identity";
import { changedPaths } from "../../lifecycle/differences";
import { findingsOf, partsOf, stateOf, type Stored } from "../../lifecycle/stored";
import type { ResourceType } from "../../schema/definition";
import { validate } from "../../schema/validate";
import { mapTexts, mapValues, omit, pick, type Props, withoutUndefined } from "../../util/json";
import { escapeUnits } from "../../util/quote";
import { STATE_VERSION, upgrade } from "../upgrade";
import { type FieldAttribute, FINDINGS, layoutOf } from "./attributes";
import { secretNames, snakeCase } from "./names";
import { composed, fromWire, type Row, toWire } from "./values";
import { WORDING } from "./wording";

/** The members of `Stored` that the private bytes hold as they are. The instance stands for the resource's address. */
const NOTED = ["instance", "wasImported", "trust", "seenAt", "unconfirmed"] as const;

/** What the private bytes hold. */
export interface Notes extends Partial<Pick<Stored, (typeof NOTED)[number] | "private" | "drift">> {
  /** The version of the stored form. The plan of a create has none, and has nothing that needs one. */
  version?: number;
  sent?: Stored["sentSecrets"];
  /** In a plan: the secrets that the apply is to send. */
  toSend?: string[];
  /** In a plan: the time that it has gone by. */
  plannedAt?: number;
  /** In the plan of a create: a digest of the object's name. */
  creates?: string;
  /** In a plan: the guard's claim, for the apply of a saved plan. */
  claim?: string;
}

export interface Encoded {
  row: Row;
  notes: Notes;
}

/** The CLI turns all text in a row into NFC. These are the cluster's texts that have another form, by field. */
type Spellings = Record<string, string[]>;

/** What the attribute `cluster_identity` holds. */
interface ClusterRecord {
  cluster: Identity;
  /** The private members that spell out an input. */
  derived?: Props;
  spellings?: Spellings;
}

const recordIn = (row: Row): ClusterRecord => JSON.parse(row.cluster_identity as string) as ClusterRecord;

/** JSON in ASCII alone, which no normalisation changes. */
const toAscii = (value: unknown): string => JSON.stringify(value).replace(/[^ -~]/g, escapeUnits);

export const readNotes = (bytes?: Uint8Array): Notes =>
  bytes?.length ? (JSON.parse(Buffer.from(bytes).toString()) as Notes) : {};

export const writeNotes = (notes: Notes): Buffer => Buffer.from(JSON.stringify(notes));

function spellingsIn(values: Props): Spellings | undefined {
  const byField = mapValues(values, (value) => {
    const texts = new Set<string>();
    mapTexts(value, (text) => (texts.add(text), text));
    return [...texts].filter((text) => text !== text.normalize());
  });
  const entries = Object.entries(byField).filter(([, texts]) => texts.length > 0);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The values of these attributes by the names of their fields. `prior` is the row that knows the cluster's spellings. */
export function valuesIn(attributes: FieldAttribute[], row: Row, prior?: Row): Props {
  const { spellings = {} } = prior ? recordIn(prior) : {};
  const entries = attributes.map(({ name, type, field }) => {
    const respell = (text: string): string => spellings[field.name]?.find((each) => each.normalize() === text) ?? text;
    return [field.name, mapTexts(fromWire(row[name], type), respell) ?? undefined];
  });
  return withoutUndefined(Object.fromEntries(entries) as Props);
}

/** The inputs as the fields' rules read them. A row keeps the configuration's own form, such as its line ends. */
export function inputsIn(definition: ResourceType, row: Row, prior?: Row): Props {
  const values = valuesIn(layoutOf(definition).inputs, row, prior);
  return withoutUndefined(validate(definition.inputs, values, values, WORDING).inputs);
}

/** The secrets that the configuration gives, by the names of their fields. A field's rule may take "" for no value. */
export function secretsIn(definition: ResourceType, config: Row = {}): Props {
  const entries = layoutOf(definition).secrets.map((field) => {
    const given = fromWire(config[secretNames(field).value], "string");
    const { success, data } = (definition.inputs.shape[field] as ZodType).safeParse(given ?? undefined);
    return [field, success ? data : given];
  });
  return withoutUndefined(Object.fromEntries(entries) as Props);
}

/** The fields on which two sets of inputs differ, by each field's own equality. */
export const differingFields = (definition: ResourceType, a: Props, b: Props): Set<string | undefined> =>
  new Set(changedPaths(definition, a, b).map(([field]) => field));

export function decode(definition: ResourceType, row: Row, notes: Notes): Stored {
  const { cluster, derived } = recordIn(row);
  const findings = fromWire(row.findings, FINDINGS.type) as string[];
  const { state, ...upgraded } = upgrade(definition.kind, notes.version, {
    instance: notes.instance,
    wasImported: notes.wasImported,
    drift: notes.drift,
    state: {
      ...inputsIn(definition, row, row),
      ...valuesIn(layoutOf(definition).outputs, row, row),
      ...notes.private,
      ...derived,
    },
  });
  return {
    ...pick({ ...notes }, NOTED),
    ...upgraded,
    ...partsOf(definition, state),
    sentSecrets: notes.sent,
    id: row.id as string,
    target: {},
    cluster,
    isGone: findings.includes("deleted"),
    isUnfinished: findings.includes("unfinished"),
  };
}

function findingsIn(definition: ResourceType, stored: Stored): string[] {
  const found = findingsOf(definition, stored).filter((name) => name in stored.private);
  const states = { deleted: stored.isGone, unfinished: stored.isUnfinished, unconfirmed: stored.unconfirmed?.length };
  return [...Object.entries(states).flatMap(([name, holds]) => (holds ? name : [])), ...found.map(snakeCase)];
}

/** `basis` is the prior or the planned row. Its values are kept wherever they mean the same as those in `stored`. */
export function encode(definition: ResourceType, stored: Stored, basis?: Row): Encoded {
  const { inputs, outputs, secrets } = layoutOf(definition);
  const state = omit(stateOf(stored), secrets);
  const changed = basis && differingFields(definition, inputsIn(definition, basis), composed(state) as Props);
  const derivedNames = Object.keys(stored.private).filter((name) => definition.meta.get(name)?.derivedFrom);
  const record = {
    cluster: stored.cluster,
    derived: derivedNames.length > 0 ? pick(state, derivedNames) : undefined,
    spellings: spellingsIn({ ...omit(stored.inputs, secrets), ...stored.outputs }),
  };

  const row: Row = {
    id: stored.id,
    findings: findingsIn(definition, stored),
    cluster_identity: toAscii(record),
    planned_for: basis?.planned_for ?? null,
  };
  for (const { name, type, field } of inputs) {
    const isKept = basis && !changed?.has(field.name);
    row[name] = isKept ? basis[name] : toWire(state[field.name] ?? field.default, type);
  }
  for (const { name, type, field } of outputs) row[name] = toWire(state[field.name], type);
  for (const field of secrets) {
    const { value, version, sent } = secretNames(field);
    Object.assign(row, {
      [value]: null,
      [version]: basis?.[version] ?? null,
      [sent]: stored.sentSecrets?.includes(field) ?? false,
    });
  }

  const notes = {
    version: STATE_VERSION,
    ...pick({ ...stored }, NOTED),
    sent: stored.sentSecrets,
    drift: stored.drift && { ...stored.drift, before: omit(stored.drift.before, secrets) },
    private: omit(stored.private, derivedNames),
  };
  return { row, notes };
}
