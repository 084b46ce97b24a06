// The engine skips the delete of a resource whose `deletedWith` is deleted too. Its events do not show that option, so the
// review asks for the stack's state, but only if a preview deletes more than one resource.
import type { Place } from "../../../provider/hosts/pulumi/runPulumi";
import { type ExportStack, exportWithCli, StackState } from "../../../provider/hosts/pulumi/stackState";
import { withoutUndefined } from "../../../provider/util/json";
import { ofType } from "../journal";
import type { PulumiRun } from "./run";
import type { PulumiStep } from "./steps";

const NO_STATE =
  "Cannot read the stack's state, which alone shows whether deletedWith keeps an object on its cluster. Run the review in the project's folder, with `pulumi` on the PATH and the variables that reach the stack's backend.";

/** The run, with each of these deletes that the engine will skip as a step that forgets its resource. */
export async function withSkippedDeletes(
  run: PulumiRun,
  deletes: PulumiStep[],
  place: Place,
  exportStack: ExportStack = exportWithCli,
): Promise<PulumiRun> {
  const [start] = ofType(run.entries, "start");
  const env = { ...place.env, ...withoutUndefined({ PULUMI_BACKEND_URL: start?.backend }) };
  const state = new StackState((stack) => exportStack(stack, { cwd: start?.folder ?? place.cwd, env }));
  const resources = (await state.resources(run.stack)) ?? [];
  // A refresh can give a resource another ID, but not another instance.
  const inState = deletes.map(({ urn, old }) =>
    resources.find((each) => each.urn === urn && (each.id === old?.id || each.instance === old?.values.__instance)),
  );
  const skipped = deletes.filter((_, index) => run.deleted.includes(inState[index]?.deletedWith ?? ""));
  return {
    ...run,
    steps: run.steps.map((step) => (skipped.includes(step) ? { ...step, action: "forget" } : step)),
    problems: inState.includes(undefined) ? [...run.problems, NO_STATE] : run.problems,
  };
}
