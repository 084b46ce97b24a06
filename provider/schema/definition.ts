// How a resource is declared.
import type * as z from "zod";
import type { Wording } from "../client/wording";
import { hasUnknown, type Props, UNKNOWN, withoutUndefined } from "../util/json";
import type { CheckContext, Context } from "./context";
import type { Difference, Drift } from "./drift";
import type { Draft, Live, ObjectName } from "./objects";
import type { Consequences, PlannedEffect, Transition, Update } from "./plan";

/** The ID of a resource whose create got no answer, so that its object may or may not exist. */
export const UNCONFIRMED_ID = "unconfirmed";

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
  planUpdate?(state: State, draft: Draft<Inputs>, wording: Wording, now: () => number): Consequences<Inputs>;
  /** The outputs that follow from these inputs and from the time, if these inputs make the time matter. */
  outputsAt?(draft: Draft<Inputs>, now: () => number): Props | undefined;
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
