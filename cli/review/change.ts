// A change as the review holds it until it is printed.
import { describeEffect, essenceOf, type Outcome, SEVERITIES } from "../../provider/cluster/change";
import type { JournalChange, ResourceFacts } from "../../provider/lifecycle/journal";

const ORIGINS = ["drift", "log", "plan"];

export interface ReviewChange extends JournalChange {
  /** The resource that it belongs to. */
  resource: Pick<ResourceFacts, "stepKey" | "kind" | "name" | "object">;
  /** Equal for all accounts of one change, such as those of a preview and of its apply. */
  identity: string;
  /** Equal for the same change on several clusters. */
  content: string;
  /** Set if an earlier run has found it and saved it in state. */
  known?: boolean;
  /** Set if it is known, and its run has neither refreshed nor accepted it. It then has nothing to do with the plan. */
  standsApart?: boolean;
  /** A planned change has one if the command was an apply. Drift has that of its repair. */
  outcome?: Outcome;
}

/** What a change says, whichever cluster has it. It is taken before any name is hidden or cut short. */
export const contentOf = (change: JournalChange): string =>
  JSON.stringify([change.origin, essenceOf(change), change.consequence]);

export const rankOf = ({ severity }: ReviewChange): number => SEVERITIES.indexOf(severity);

export const isUndone = ({ outcome = "done" }: ReviewChange): boolean => outcome !== "done";

export const textOf = (change: ReviewChange): string => describeEffect(change, change.origin);

/** What an apply has left undone comes first. Within one severity, a new account comes first, and then what has happened already. */
export const worstFirst = (a: ReviewChange, b: ReviewChange): number =>
  Number(isUndone(b)) - Number(isUndone(a)) ||
  rankOf(a) - rankOf(b) ||
  Number(b.part === "addition") - Number(a.part === "addition") ||
  ORIGINS.indexOf(a.origin) - ORIGINS.indexOf(b.origin) ||
  textOf(a).localeCompare(textOf(b), "en") ||
  a.cluster.localeCompare(b.cluster, "en") ||
  (a.eventId ?? 0) - (b.eventId ?? 0);
