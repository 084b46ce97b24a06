// These names are in users' state, so they are a stored format. The engine does not display names that start with `__`.
import type { Identity } from "../../cluster/identity";
import { TARGET, type Target } from "../../cluster/settings/sources";
import { omit, type Props } from "../../util/json";
import type { Path } from "../../util/paths";

/** What refreshes have found since the resource was last written. It is secret, as it has the old values. */
export interface DriftRecord {
  /** The resource's own outputs before the drift. */
  before: Props;
  /** Each difference, with the sentence that names its author. That is empty if the log did not show one. */
  authors: [key: string, sentence: string][];
}

/** A resource's outputs: its own, and those that the lifecycle keeps for every resource. */
export interface Outputs extends Target, Props {
  __cluster: Identity;
  /** Identifies the resource's entry in state, from one call to the next and in an export. */
  __instance?: string;
  /** When the cluster was last seen to have all of these values, in milliseconds since 1970. */
  __seenAt?: number;
  __drift?: DriftRecord;
  /** Set by a refresh that found the object gone, where the resource has to stay in state. The plan shows it. */
  deleted?: boolean;
  /** The object's ID, after an update has made the object again. The engine takes a new ID only from a refresh. */
  __id?: string;
  /** What a failed write was to change. The cluster may have the old values there, or the new ones. */
  __unconfirmed?: Path[];
  /** Set by an import, and cleared by the first update after it. */
  __imported?: boolean;
}

export const ownOutputs = (outputs: Props): Props =>
  omit(outputs, [
    ...TARGET,
    "__cluster",
    "__instance",
    "__seenAt",
    "__drift",
    "deleted",
    "__id",
    "__unconfirmed",
    "__imported",
  ]);

/** Whether a finding has something in it. See `Definition.findings`. */
export const isFilled = (finding: unknown): boolean =>
  Array.isArray(finding) ? finding.length > 0 : finding !== undefined;
