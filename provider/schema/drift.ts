// What the lifecycle and a resource tell each other about drift.
import type { Wording } from "../client/wording";
import type { Described, Effect } from "../cluster/change";
import type { LoggedCall } from "../cluster/eventLog";
import type { Draft } from "./objects";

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
