// Sorts all that was gathered into the runs of the engines.
import { cached } from "../../provider/util/cached";
import { type Entry, ofType } from "./journal";
import { type PulumiRun, pulumiRuns } from "./pulumi/runs";
import type { Run } from "./run";
import { terraformRun } from "./terraform/runs";
import type { Watched } from "./watch";

/** A command such as `pulumi up` has a preview and then an apply. The apply has the last word on each resource that it reaches. */
export interface Sequel {
  /** The keys of the steps for which a later apply on the same state accounts. It is absent if no apply follows. */
  appliedLater?: Set<string>;
}

export type ReviewedRun = Run & Sequel;

function withSequel<T extends Run>(run: T, index: number, all: Run[]): T & Sequel {
  const applies = all.slice(index + 1).filter(({ isApply, stateId }) => isApply && stateId === run.stateId);
  if (run.isApply || applies.length === 0) return run;
  const keys = applies.flatMap(({ steps, entries }) => [
    // Pulumi gives a resource that it skips a step that keeps it.
    ...steps.flatMap(({ action, key }) => (action === "keep" ? [] : key)),
    ...ofType(entries, "plan").map(({ stepKey }) => stepKey),
  ]);
  return { ...run, appliedLater: new Set(keys) };
}

async function withDeletedWith(run: PulumiRun & Sequel, watched: Watched): Promise<ReviewedRun> {
  const deletes = run.steps.filter(({ action, key }) => action === "delete" && !run.appliedLater?.has(key));
  if (run.isApply || deletes.length === 0 || run.deleted.length < 2) return run;
  const { withSkippedDeletes } = await import("./pulumi/deletedWith.js");
  return withSkippedDeletes(run, deletes, watched.pulumiPlace, watched.exportStack);
}

export async function runsOf(watched: Watched): Promise<ReviewedRun[]> {
  const byRun = new Map<string | undefined, Entry[]>();
  for (const entry of watched.journal) cached(byRun, entry.run, () => []).push(entry);
  const journals = [...byRun.values()];
  const isPulumis = (entries: Entry[]): boolean => ofType(entries, "start").some(({ engine }) => engine === "pulumi");
  const ofPulumi = pulumiRuns(watched.events, journals.filter(isPulumis)).map(withSequel);
  const ofTerraform = journals.filter((entries) => !isPulumis(entries)).flatMap(terraformRun);
  return [...(await Promise.all(ofPulumi.map((run) => withDeletedWith(run, watched)))), ...ofTerraform.map(withSequel)];
}
