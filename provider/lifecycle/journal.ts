// While the command `review` watches a run, each provider process tells it what the engine's steps mean. A journal holds facts,
// and the review words them and hides the secret names. It has no password. It lasts for one run, and so is no stored format.
import type { Author, Change, Effect, Outcome } from "../cluster/change";
import type { Word } from "../cluster/words";
import type { Path } from "../util/paths";
import type { Claim } from "./claims";

export interface JournalChange extends Effect, Author, Pick<Change, "origin"> {
  /** The ID of its cluster. */
  cluster: string;
  /** Those of its account and its actor that this provider knows to be secret. */
  secretNames?: string[];
  /** For drift and for the log. */
  undoneBy?: "repair" | "person";
  /** Set on drift and on a logged change that the plan accepts. */
  accepted?: boolean;
  /** It does not count if the run has a resource for the object whose label has this digest. */
  unlessDeclared?: string;
  /** Set if each resource on the cluster tells of this one change. */
  isOfCluster?: boolean;
}

/** A cluster as one provider's settings give it. */
export interface ClusterEntry {
  type: "cluster";
  /** The digest of its address or, if nothing tells the address, `unplaced` and its name. */
  id: string;
  /** The digest of the address that state has for it. */
  formerId?: string;
  name: string;
  address?: string;
  login?: string;
}

export const unplacedId = (name: string): string => `unplaced ${name}`;

/** Which resource an entry is about. */
export interface ResourceFacts {
  /** The engine's step for the resource has the same key. */
  stepKey: string;
  /** Identifies the resource from one call to the next. */
  instance: string;
  kind: string;
  /** The resource's name, if the engine tells it. */
  name?: string;
  /** The ID of its cluster. */
  cluster: string;
  object?: Claim["name"];
  /** It is absent until the resource has its object. */
  objectId?: string;
  /** The names of the inputs that it keeps secret. */
  secretFields: string[];
}

/** The plan for a resource that the program declares. The review describes a delete itself, from the engine's step. */
export interface PlanEntry extends ResourceFacts {
  type: "plan";
  action: "create" | "adopt" | "update" | "keep";
  changes: JournalChange[];
  /** Set if the resource declares that its object does not exist. */
  hasEnded?: boolean;
  /** Set if some inputs are not known yet. */
  hasUnknowns?: boolean;
  /** Set if an apply is planning the change again. It then knows all inputs, but nothing of the refresh. */
  isRepeated?: boolean;
}

/** A refresh of one resource. */
export interface ReadEntry extends ResourceFacts {
  type: "read";
  /** What the refresh saves of new settings, so that no later plan would show it. */
  changes: JournalChange[];
  /** Each change that it has found and that state did not have, as its essence. Only a logged one has its event in that. */
  fresh: string[];
}

/** It takes the place of the resource's earlier drift in the same `scope`, because a plan knows more than a refresh. */
export interface DriftEntry extends ResourceFacts {
  type: "drift";
  scope?: string;
  /** Set by a refresh that has found the object gone. */
  isGone?: boolean;
  changes: JournalChange[];
  advice: Word[][];
}

/** An effect is `needless` if the cluster turns out to need no write for it. */
export type WriteOutcome = Outcome | "needless";

/** What has come of a create, an update or a delete. It takes the place of the earlier entry for the same write. */
export interface WriteEntry {
  type: "write";
  stepKey: string;
  /** The object of a delete, with the digest of its cluster's address in state. A replacement's two objects share a key. */
  deleted?: { id: string; cluster: string };
  outcome: WriteOutcome;
  /** By topic, the effects that have an outcome of their own. */
  exceptions: Partial<Record<string, WriteOutcome>>;
}

/** A cluster's address, name or login that the engine keeps secret, or may. */
export interface SecretEntry {
  type: "secret";
  text: string;
  /** Its key in the engine's config, and its path in that key's value. It is secret only if the engine's events mask that place. */
  place?: Path;
}

/** Something that the run could not see, or that has failed. */
export interface ProblemEntry {
  type: "problem";
  text: string;
  /** The resource that has met it, in words. */
  resource?: string;
}

export type JournalEntry = ClusterEntry | PlanEntry | ReadEntry | DriftEntry | WriteEntry | SecretEntry | ProblemEntry;

/** It throws if the entry cannot be written, so that no review looks whole without it. */
export type Journal = (entry: JournalEntry) => void;
