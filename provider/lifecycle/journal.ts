// While the command `review` watches a run, each provider process tells it what it has planned and found. A journal holds facts,
// and the review words them and hides the secret names. It has no password. It lasts for one run, and so is no stored format.
import type { Author, Change, Effect } from "../cluster/change";
import type { Word } from "../cluster/words";
import type { Claim } from "./claims";

export interface JournalChange extends Effect, Author, Pick<Change, "origin" | "cluster"> {
  /** Those of its account and its actor that this provider knows to be secret. */
  secretNames?: string[];
  /** For drift and for the log. */
  undoneBy?: "repair" | "person";
  /** It does not count if the run has a resource for the object whose label has this digest. */
  unlessDeclared?: string;
}

/** What one call has found out about one resource. */
export interface ResourceEntry {
  type: "resource";
  kind: string;
  /** The resource's name, if the engine tells it. */
  name?: string;
  cluster: string;
  /** The digests of the cluster's address, and of the name that the provider logs in with. */
  address?: string;
  login?: string;
  object?: Claim["name"];
  /** The names of the inputs that it keeps secret. */
  secretFields?: string[];
  /** Set if the program has the resource. */
  isDeclared?: boolean;
  instance?: string;
  plan?: JournalChange[];
  /** It takes the place of any earlier drift that has the same key, because a plan knows more than a refresh. */
  drift?: { key: string; changes: JournalChange[]; advice: Word[][] };
}

/** Something that the run could not see, or that has failed. */
export interface ProblemEntry {
  type: "problem";
  text: string;
  /** The resource that has met it, in words. */
  resource?: string;
}

/** Comes before the other entries of each provider process. */
export interface StartEntry {
  type: "start";
  /** Set if the engine does not show a provider the deletes of a plan. */
  hidesDeletes: boolean;
  /** The exit code by which the command says that it has worked, and has found changes. */
  codeForChanges?: number;
}

export type JournalEntry = ResourceEntry | ProblemEntry | StartEntry;

/** It throws if the entry cannot be written, so that no review looks whole without it. */
export type Journal = (entry: JournalEntry) => void;
