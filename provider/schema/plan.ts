// What the lifecycle and a resource tell each other about a plan.
import type { Wording } from "../client/wording";
import type { Effect } from "../cluster/change";
import type { Props } from "../util/json";
import type { ClusterObject, Draft } from "./objects";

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
  /** Whether the update is the resource's delete and then its create, as when its object is to end or to come back. */
  remakes?: boolean;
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
  /** Set if someone has deleted the object that `before` had. */
  isGone?: boolean;
  now: () => number;
  /** When the cluster was last seen to have `before`, in milliseconds since 1970. */
  seenAt?: number;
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
  /** Set if a plan is not to warn of it, as when the resource gives a warning of its own that says more. */
  hasOwnWarning?: boolean;
  /** It does not count if the program has a resource for this object. */
  unlessDeclared?: ClusterObject;
  /** Set if each resource on the cluster tells of this one change. */
  isOfCluster?: boolean;
}
