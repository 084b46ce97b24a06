// The engine's account of what it does, in the same form for both engines.
import type { Outcome } from "../../provider/cluster/change";
import type { ClusterEntry } from "../../provider/lifecycle/journal";
import type { Props } from "../../provider/util/json";

/** What the engine does to one of our resources. A replacement is a delete and a create. */
export interface Step {
  /** The providers' entries for the resource have the same key. */
  key: string;
  /** The resource's type and its name, as the engine has them. */
  type: string;
  name: string;
  /** To forget a resource takes it out of state, and leaves its object on the cluster. */
  action: "create" | "update" | "keep" | "import" | "delete" | "forget";
  /** The resource in state, or as an import has read it. */
  old?: OldResource;
  /** Set for a create whose key may be another once its values are known. */
  hasUnknownKey?: boolean;
  /** Set for the delete of a replacement that makes the new object afterwards. */
  precedesCreate?: boolean;
  /** What a change of its options makes so of the resource, such as `no longer protected from removal`. */
  weakenings?: string[];
  /** Why the apply will not carry the step out, in words that follow "because". */
  refusal?: string;
  /** In an apply, how the step has ended by the engine's word. */
  outcome?: Outcome;
}

export interface OldResource {
  id: string;
  /** In the host's stored form, without the values that the engine masks. */
  values: Props;
  secretFields: string[];
  /** Its cluster, as far as the engine tells. */
  cluster: Omit<ClusterEntry, "type">;
}

/** What an engine has given as the reason for a failure. */
export interface EngineError {
  text: string;
  resource?: string;
}

/** One run, as the engine tells it. */
export interface Account {
  /** Equal for all runs on one state. */
  stateId: string;
  isApply: boolean;
  /** Set unless the run has only refreshed. */
  hasPlanned?: boolean;
  steps: Step[];
  /** Why it may lack steps. */
  problems: string[];
}
