// What the lifecycle and a resource tell each other about drift.
import type { Wording } from "../client/wording";
import type { Effect, LoggedEffect } from "../cluster/change";
import type { LoggedCall } from "../cluster/eventLog";
import type { Word } from "../cluster/words";
import type { Draft } from "./objects";

/** What a refresh found. `before` has the cluster's values wherever the program ignores changes. */
export interface Drift<Inputs, State> {
  before: State;
  /** Absent if the object is gone. */
  after: State | undefined;
  declared: Draft<Inputs>;
  isSecret: (field: keyof Inputs & string) => boolean;
  wording: Wording;
}

export interface DriftEffect extends Effect {
  /** Set if a repair will not undo it. */
  needsPerson?: boolean;
}

/** One thing that drifted. */
export interface Difference {
  /** Tells it from the resource's other differences, such as `gained nodes`. State holds these keys, so they are a stored format. */
  key: string;
  /** What it means for access. The warning and a review both take their sentence from this. */
  effect?: DriftEffect;
  /** A sentence that the warning adds. It holds nothing secret. */
  detail?: string;
  /** Takes the place of `effect` for changes that only the event log tells of. `advice` says how to account for them. */
  logged?: { changes: LoggedEffect[]; warning: string; advice: Word[] };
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
