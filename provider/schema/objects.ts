// The objects on a cluster that resources stand for, and the inputs that declare them.
import type { Props, UNKNOWN } from "../util/json";

/** Inputs as a plan has them. One that is invalid, or not yet wholly known, stands as `UNKNOWN`. */
export type Draft<Inputs> = { [K in keyof Inputs]?: Inputs[K] | typeof UNKNOWN };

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
