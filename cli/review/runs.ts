// Sorts all that was gathered into the runs of the engines.
import { cached } from "../../provider/util/cached";
import { type Entry, ofType } from "./journal";
import type { PulumiRun } from "./pulumi/run";
import { pulumiRuns } from "./pulumi/runs";
import type { Run } from "./run";
import type { Step } from "./step";
import { terraformRun } from "./terraform/runs";
import type { Watched } from "./watch";

/** A command such as `pulumi up` has a preview and then an apply. The apply has the last word on each resource that it reaches. */
export interface Sequel {
  /** The later applies on the same state. */
  applies: Run[];
}

export type ReviewedRun = Run & Sequel;

function withSequel<T extends Run>(run: T, index: number, all: Run[]): T & Sequel {
  const applies = all.slice(index + 1).filter(({ isApply, stateId }) => isApply && stateId === run.stateId);
  return { ...run, applies: run.isApply ? [] : applies };
}

const isRemoval = ({ action }: Pick<Step, "action">): boolean => action === "delete" || action === "forget";

/** Whether a later apply accounts for this step. A failed replacement accounts for its create, and not for its delete. */
export const isSuperseded = ({ applies }: Sequel, step: Pick<Step, "key" | "action">): boolean =>
  applies.some(({ steps, entries }) => {
    const plans = ofType(entries, "plan").filter(({ stepKey }) => stepKey === step.key);
    // Pulumi gives a resource that it skips a step that keeps it.
    const later = steps.filter(({ key, action }) => key === step.key && action !== "keep");
    if (!isRemoval(step)) return plans.length > 0 || later.some((each) => !isRemoval(each));
    return later.some(isRemoval) || plans.at(-1)?.objectId !== undefined;
  });

async function withDeletedWith(run: PulumiRun & Sequel, watched: Watched): Promise<ReviewedRun> {
  const deletes = run.steps.filter((step) => step.action === "delete" && !isSuperseded(run, step));
  if (run.isApply || deletes.length === 0 || run.deleted.length < 2) return run;
  const { withSkippedDeletes } = await import("./pulumi/deletedWith.js");
  return { ...run, ...(await withSkippedDeletes(run, deletes, watched.pulumiPlace, watched.exportStack)) };
}

export async function runsOf(watched: Watched): Promise<ReviewedRun[]> {
  const byRun = new Map<string | undefined, Entry[]>();
  for (const entry of watched.journal) cached(byRun, entry.run, () => []).push(entry);
  const journals = [...byRun.values()];
  const isPulumis = (entries: Entry[]): boolean => ofType(entries, "start").some(({ engine }) => engine === "pulumi");
  const ofPulumi = pulumiRuns(watched.events, journals.filter(isPulumis), ofType(watched.journal, "exit")).map(
    withSequel,
  );
  const ofTerraform = journals.filter((entries) => !isPulumis(entries)).flatMap(terraformRun);
  return [...(await Promise.all(ofPulumi.map((run) => withDeletedWith(run, watched)))), ...ofTerraform.map(withSequel)];
}
