import type * as z from "zod";
import type { Wording } from "../client/wording";
import type { Described, Effect } from "../cluster/change";
import type { Cluster } from "../cluster/cluster";
import type { LoggedCall } from "../cluster/eventLog";
import { hasUnknown, type Props, UNKNOWN, withoutUndefined } from "../util/json";

/** Inputs as a plan has them. One that is invalid, or not yet wholly known, stands as `UNKNOWN`. */
export type Draft<Inputs> = { [K in keyof Inputs]?: Inputs[K] | typeof UNKNOWN };

/** The ID of a resource whose create got no answer, so that its object may or may not exist. */
export const UNCONFIRMED_ID = "unconfirmed";

/** An object on the cluster: its resource ID and its outputs. */
export interface Live<State = Props> {
  id: string;
  state: State;
  /** Set by a read that finds another object in the place of the one in state. */
  isRecreated?: boolean;
  /** For an object in state: when the cluster was last seen to have it so, in milliseconds since 1970. */
  seenAt?: number;
}

/** How an object is told apart from the others of its kind on one cluster. */
export interface ObjectName {
  /** The object in words, such as `the admin "joe"`. */
  label: string;
  /** Equal for all ways of naming one object. The default is the label. */
  key?: string;
  /** Equal for all names that a cluster might take for one object. The default is the label. */
  group?: string;
  /** What other resources may need to know of this declaration. It must hold nothing secret. */
  traits?: string[];
}

/** An object of any kind. It has no ID before it is created. */
export interface ClusterObject {
  kind: string;
  name: ObjectName;
  id?: string;
}

export interface CheckContext<Inputs> {
  /** The inputs in state. They are absent for a resource that is yet to be created or adopted. */
  olds: Partial<Inputs> | undefined;
  importing: boolean;
  wording: Wording;
  /** The reason follows the property's name in the message. */
  fail: (property: keyof Inputs & string, reason: string) => void;
  warn: (text: string) => void;
}

export interface Context<State> {
  cluster: Cluster;
  warn: (text: string) => void;
  info: (text: string) => void;
  /** Says what was true before a write. It goes into state if the call then fails and the write may have happened. */
  beforeWrite: (live: Live<State>) => void;
  /** Says what is true after a write. It goes into state if the call then fails, and the next apply tries again. */
  record: (live: Live<State>) => void;
  /** Whether the running program has so far declared this object of the cluster as a resource of that kind. */
  isDeclared: (kind: string, name: ObjectName, id: string) => boolean;
  /** Whether the running program has so far declared this object of the cluster with that trait, if the host can tell. */
  hasTrait: (kind: string, name: ObjectName, trait: string) => boolean | undefined;
  /** Whether this resource, or one that it takes the object from, may keep this field secret. */
  mayBeSecret: (field: string) => Promise<boolean>;
  /** Keeps each of these names out of later messages and of plain state, if the program may keep that username secret. */
  hideSecretNames: (names: string[]) => Promise<void>;
  /** The resources of this kind that the host's state has on this cluster, if the host can tell. */
  storedOfKind: () => Promise<{ values: Props; secretFields: string[] }[] | undefined>;
  /** The outputs that are not secret, of each resource of that kind that the host's state has for this ID. */
  storedWithId: (kind: string, id: string) => Promise<Props[]>;
  /** If `isDeclared` or `storedWithId` may miss a resource of that kind: why, and what to do about it. */
  unavailableReason: (kind: string) => Promise<string | undefined>;
  /** Whether the run is known to delete this object of the cluster. */
  plansToDelete: (object: ClusterObject) => boolean;
  /** Says something at the end of the run, if the host can wait for that, and otherwise now. */
  atEnd: (say: () => void) => void;
  /** Whether a resource of the running program has kept, made or adopted the object that has this name and ID. */
  isHeld: (name: ObjectName, id: string) => boolean;
}

/** What an update is to do. It may write only what the plan changes. */
export interface Update<Inputs> {
  /** The program's inputs, with the values from state wherever the program ignores changes. */
  inputs: Inputs;
  /** Whether no value of this secret is known to have been on the cluster, which may then have the declared one already. */
  isFirstValue(field: keyof Inputs & string): boolean;
  changes(field: keyof Inputs & string): boolean;
  ignores(field: keyof Inputs & string): boolean;
  /** The cluster's present values, with the planned changes and no others. */
  applyTo<T extends Partial<Inputs>>(live: T): T;
}

export interface Consequences<Inputs = Props> {
  /** The inputs whose change needs a new object. */
  replaces?: (keyof Inputs & string)[];
  /** Whether a replacement that keeps the object's name must delete the old object first. */
  deletesFirst?: boolean;
  /** Whether making the object again after a deletion needs what the state knows of it. */
  needsOldState?: boolean;
  /** The objects besides its own that the update removes. */
  removes?: ClusterObject[];
  warning?: string;
}

/** The step that a plan takes with one object. It has no `before` for a create, and no `after` for a delete. */
export interface Transition<Inputs, State> {
  before?: State;
  after?: Draft<Inputs>;
  /** Set for a create that takes over an object which the plan cannot see. */
  isAdoption?: boolean;
  /** Set for the delete of a replacement. */
  isReplacement?: boolean;
  /** The account that the provider is to log in as, if the settings tell. */
  login?: string;
  /** Whether the step writes this input. */
  writes: (field: keyof Inputs & string) => boolean;
  isSecret: (field: keyof Inputs & string) => boolean;
  wording: Wording;
}

export interface PlannedEffect extends Effect {
  /** Why the apply is sure to refuse it, and what to do instead. */
  refusal?: string;
  /** Set if the resource gives a warning of its own, which says more. */
  hasOwnWarning?: boolean;
  /** It does not count if the program has a resource for this object. */
  unlessDeclared?: ClusterObject;
}

/** What a refresh found. `before` has the cluster's values wherever the program ignores changes. */
export interface Drift<Inputs, State> {
  before: State;
  /** Absent if the object is gone. */
  after: State | undefined;
  declared: Draft<Inputs>;
  isSecret: (field: keyof Inputs & string) => boolean;
}

export interface DriftEffect extends Effect {
  /** Set if a repair will not undo it. */
  needsPerson?: boolean;
}

/** One thing that drifted. */
export interface Difference {
  /** A clause that follows the resource's name, such as `its password was changed`. It holds nothing secret. */
  text: string | ((field: Wording["field"]) => string);
  /** Ends the clause. Differences that have the same text and author share one clause, which lists their items. */
  item?: string;
  /** Follows the clause in brackets. It may change while the difference and its author stay the same. */
  note?: string;
  /** Tells apart differences that have the same words. It is never shown. */
  part?: string;
  /** What it means for access. */
  effect?: DriftEffect | ((field: Wording["field"]) => DriftEffect);
  /** For changes that only the event log tells of: each of them, and a sentence on how to account for them. */
  logged?: (field: Wording["field"]) => { changes: Described[]; advice: string };
  /** Picks the call that caused the difference. */
  findCause?: (history: History) => LoggedCall | undefined;
}

/** A cluster's event log, as it bears on one resource. */
export interface History {
  /** Newest first. */
  calls: LoggedCall[];
  /** When the cluster was last seen to have the values in state, by its own clock. */
  seenAt?: number;
  /** Whether the log has every call since then. */
  isComplete: boolean;
}

/** What sets one resource apart. `State` is its inputs as the cluster has them, and what the cluster adds to them. */
export interface Definition<Inputs = Props, State extends Inputs = Inputs> {
  kind: string;
  description: string;
  inputs: z.ZodObject & z.ZodType<Inputs>;
  /** The documented outputs that are not also inputs. */
  outputs?: z.ZodObject;
  /** The rest of the state, which no program should rely on. */
  private?: z.ZodObject;

  /** Set for a setting of the whole cluster, whose deletion affects everyone who logs in. */
  isClusterWide?: boolean;
  /** Set if a create takes over the object that the cluster has, so that two resources in state may stand for one object. */
  takesOver?: boolean;

  /** Names the object that these inputs stand for, unless a plan does not know that yet. */
  identify(draft: Draft<Inputs>): ObjectName | undefined;
  /** Checks the rules that span several inputs, and gives warnings. */
  check?(draft: Draft<Inputs>, context: CheckContext<Inputs>): void;
  /** What bringing this state to these inputs takes, where the changed fields alone do not tell. */
  planUpdate?(state: State, draft: Draft<Inputs>, wording: Wording): Consequences<Inputs>;
  /** What a step means for access. */
  describePlan(step: Transition<Inputs, State>): PlannedEffect[];
  describeDrift(drift: Drift<Inputs, State>): Difference[];

  /** `deleted` is the state of the object that this one is to stand in for, if the resource has stayed in state. */
  create(context: Context<State>, inputs: Inputs, deleted?: State): Promise<Live<State>>;
  /**
   * Finds an object that the program does not manage, to import it or only to read it. If `declared` is given, the object must
   * be the one that those inputs name. A string says why there is no such object.
   */
  find?(context: Context<State>, id: string, declared?: Inputs): Promise<Live<State> | string>;
  /** Resolves to `undefined` if the object is gone. */
  read(context: Context<State>, live: Live<State>): Promise<Live<State> | undefined>;
  update(context: Context<State>, live: Live<State>, plan: Update<Inputs>): Promise<Live<State>>;
  delete(context: Context<State>, live: Live<State>): Promise<void>;
}

const metaOf = (schema: z.ZodObject | undefined): [string, z.GlobalMeta][] =>
  Object.entries<z.ZodType>(schema?.shape ?? {}).map(([name, rule]) => [name, rule.meta() ?? {}]);

/** A definition with the facts about its fields at hand. */
export interface ResourceType extends Definition {
  /** The names of the inputs. */
  fields: string[];
  defaults: Props;
  /** What the declaration of each input, output and private member says. */
  meta: Map<string, z.GlobalMeta>;
}

/** Checks a definition against its own types, and returns it as the lifecycle handles all resources. */
export function defineResource<Inputs, State extends Inputs = Inputs>(
  definition: Definition<Inputs, State>,
): ResourceType {
  const rules = Object.entries<z.ZodType>(definition.inputs.shape);
  return {
    ...(definition as unknown as Definition),
    fields: rules.map(([name]) => name),
    defaults: withoutUndefined(Object.fromEntries(rules.map(([name, rule]) => [name, rule.safeParse(undefined).data]))),
    meta: new Map([definition.inputs, definition.outputs, definition.private].flatMap(metaOf)),
  };
}

/** The resource's own inputs, with `UNKNOWN` for each that is not yet wholly known. */
export const draftOf = ({ fields }: ResourceType, inputs: Props): Props =>
  Object.fromEntries(fields.map((field) => [field, hasUnknown(inputs[field]) ? UNKNOWN : inputs[field]]));

/** Names the object that these inputs stand for, unless a plan does not know that yet. */
export const objectNameOf = (definition: ResourceType, inputs: Props): ObjectName | undefined =>
  definition.identify(draftOf(definition, inputs));

/** Whether a read tries this secret on the cluster. */
export function isVerified({ meta }: ResourceType, field: string, inputs: Props): boolean {
  const { verifiedIf } = meta.get(field) ?? {};
  return verifiedIf !== undefined && inputs[verifiedIf] !== false;
}
