// What the lifecycle gives to a resource's check, and to each of its calls that reach a cluster.
import type { Wording } from "../client/wording";
import type { Effect, LoggedEffect } from "../cluster/change";
import type { Cluster } from "../cluster/cluster";
import type { Props } from "../util/json";
import type { ClusterObject, Live, ObjectName } from "./objects";

export interface CheckContext<Inputs> {
  /** The inputs in state. They are absent for a resource that is yet to be created or adopted. */
  olds: Partial<Inputs> | undefined;
  importing: boolean;
  now: () => number;
  wording: Wording;
  /** The reason follows the property's name in the message. */
  fail: (property: keyof Inputs & string, reason: string) => void;
  warn: (text: string) => void;
}

/** A review takes each planned effect to end as the whole write does, unless the resource tells it more. */
export interface Outcomes {
  /** Says that the cluster has confirmed all effects, whatever fails afterwards. */
  confirm(): void;
  /** Says that the cluster turns out to need no write for this effect. */
  needless(effect: Effect): void;
  /** Runs a write that succeeds or fails by itself. If that sends nothing, its effect counts as skipped. */
  separately(effect: Effect, write: () => Promise<void>): Promise<void>;
  /** Tells of logged changes that the write has accepted, and that no plan could show. */
  accept(changes: LoggedEffect[]): void;
}

export interface Context<State> {
  cluster: Cluster;
  outcomes: Outcomes;
  /** The time that the plan has gone by. */
  now: () => number;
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
  /** The resources of that kind that the host's state has on this cluster, if the host can tell. No secret is among their values. */
  otherResources: (kind: string) => Promise<{ id?: string; values: Props }[] | undefined>;
  /** If `isDeclared` or `otherResources` may miss a resource of that kind: why, and what to do about it. */
  unavailableReason: (kind: string) => Promise<string | undefined>;
  /** Whether the run is known to delete this object of the cluster. */
  plansToDelete: (object: ClusterObject) => boolean;
  /** Says something at the end of the run, if the host can wait for that, and otherwise now. */
  atEnd: (say: () => void) => void;
  /** Whether a resource of the running program has kept, made or adopted the object that has this name and ID. */
  isHeld: (name: ObjectName, id: string) => boolean;
}
