import type { Author } from "../cluster/change";
import type { Identity } from "../cluster/identity";
import type { Target } from "../cluster/settings/sources";
import type { Trust } from "../cluster/trust";
import type { ResourceType } from "../schema/definition";
import { omit, pick, type Props, withoutUndefined } from "../util/json";
import type { Path } from "../util/paths";

/** What refreshes have found since the resource was last written. It is secret, as it has the old values. */
export interface DriftRecord {
  /** The resource's state before the drift. */
  before: Props;
  /** The key of each difference, with its author. The author is empty if the log did not show one. */
  authors: [key: string, author: Author][];
}

/** A resource as the lifecycle has it. Each host has one codec between this and what its engine stores. */
export interface Stored {
  /** The object's ID. */
  id: string;
  /** A random key that identifies the resource from one call to the next. A resource that only reads may have none. */
  instance?: string;
  /** The resource's own inputs, as the cluster had them when it was last read or written. */
  inputs: Props;
  outputs: Props;
  private: Props;
  /** The inputs that pick the cluster. */
  target: Target & Props;
  /** The cluster that `target` led to. */
  cluster: Identity;
  /** Which certificates the settings accepted when the object was last read or written. */
  trust?: Trust;
  /** When the cluster was last seen to have all of these values, in milliseconds since 1970. */
  seenAt?: number;
  /** What a failed write was to change. The cluster may have the old values there, or the new ones. */
  unconfirmed?: Path[];
  drift?: DriftRecord;
  /** Set by a refresh that found the object gone. An update makes it again. */
  isGone?: boolean;
  /** Set by an engine's own import. It stays set, because the program may go on asking for the import. */
  wasImported?: boolean;
  /** Set by a create that failed after it had changed the cluster. */
  isUnfinished?: boolean;
  /** For a host whose state cannot hold a secret: the secret inputs that the cluster has been given. */
  sentSecrets?: string[];
}

type Parts = Pick<Stored, "inputs" | "outputs" | "private">;

/** The three parts as one object, which is how a resource's definition sees them. */
export const stateOf = (parts: Parts): Props => ({ ...parts.inputs, ...parts.outputs, ...parts.private });

export function partsOf({ fields, outputs }: ResourceType, state: Props): Parts {
  const documented = Object.keys(outputs?.shape ?? {});
  const rest = withoutUndefined(omit(state, [...fields, ...documented]));
  return { inputs: pick(state, fields), outputs: pick(state, documented), private: rest };
}

/** The members of the state that count as a change until an update empties them. */
export function findingsOf({ meta }: ResourceType, stored: Stored): string[] {
  const isFilled = (value: unknown): boolean => !Array.isArray(value) || value.length > 0;
  return Object.entries(stateOf(stored)).flatMap(([name, value]) =>
    meta.get(name)?.finding && isFilled(value) ? name : [],
  );
}

/** Whether the event log has shown who made any of the recorded differences. */
export const hasAuthor = (drift: DriftRecord | undefined): boolean =>
  drift?.authors.some(([, author]) => author.actor !== undefined) ?? false;
