import type { z } from "zod";
import type { Cluster } from "../cluster/cluster";
import type { UNKNOWN } from "../util/json";

/** Inputs as a preview has them: one that is not yet wholly known, or that is invalid, stands as `UNKNOWN`. */
export type Draft<Inputs> = { [K in keyof Inputs]?: Inputs[K] | typeof UNKNOWN };

/** An object on the cluster: its resource ID and its outputs. */
export interface Live<State> {
  id: string;
  state: State;
}

export interface Review<Inputs> {
  /** The inputs in state. Absent for a resource that is to be created or adopted. */
  olds: Partial<Inputs> | undefined;
  importing: boolean;
  fail: (property: keyof Inputs & string, reason: string) => void;
  warn: (text: string) => void;
}

export interface Context<State> {
  cluster: Cluster;
  warn: (text: string) => void;
  note: (text: string) => void;
  /** Says what is true so far. Should the call then fail, this goes into state and the next `up` tries again. */
  record: (live: Live<State>) => void;
  /** The resource in the running program that declares this object of this cluster, if any so far. */
  declarer: (kind: string, subject: string) => string | undefined;
}

/** What sets one resource apart. `State` is its outputs: its inputs as the cluster has them, and what the cluster adds. */
export interface Definition<Inputs, State extends Inputs = Inputs> {
  kind: string;
  schema: z.ZodObject & z.ZodType<Inputs>;
  secrets?: (keyof Inputs & string)[];
  /** Outputs that only a refresh fills. Each is shown beside the inputs, and is drift until an update empties it. */
  findings?: (keyof State & string)[];
  /** Equality of inputs, where it is not that of JSON. */
  same?: { [K in keyof Inputs]?: (a: Inputs[K], b: Inputs[K]) => boolean };
  /** Names the object among those of its cluster, for claims and messages. */
  subject(props: Draft<State>): string | undefined;
  /** Rules that span inputs, and warnings. */
  review?(draft: Draft<Inputs>, review: Review<Inputs>): void;
  /** The inputs whose change needs a new object. */
  replaces?(state: State, draft: Draft<Inputs>): (keyof Inputs & string)[];

  create(context: Context<State>, inputs: Inputs): Promise<Live<State>>;
  /** For the `import` option: the object as it is, or the reason why there is none. `update` follows. */
  adopt?(context: Context<State>, inputs: Inputs, importId: string): Promise<Live<State> | string>;
  /** For `.get`. */
  get?(context: Context<State>, id: string): Promise<Live<State>>;
  /** Returns nothing when the object is gone. */
  read(context: Context<State>, live: Live<State>): Promise<Live<State> | undefined>;
  update(context: Context<State>, live: Live<State>, inputs: Inputs): Promise<Live<State>>;
  delete(context: Context<State>, state: State): Promise<void>;
}
