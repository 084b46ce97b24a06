import type { Props } from "../util/json";
import { copyPaths } from "../util/paths";
import { describeAuthor, describeDifferences } from "./driftWords";
import type { Refreshed } from "./operation";
import { ignoredPaths } from "./plan";
import type { Resource } from "./resource";
import type { Outputs } from "./state";

export async function warnOfDrift(
  resource: Resource,
  { cluster, before, after, seenAt }: Refreshed,
  declared: Props,
): Promise<void> {
  const differences = resource.definition.describeDrift({
    before: after ? copyPaths(before, after, ignoredPaths(resource, before, after)) : before,
    after,
    declared: resource.draft(declared),
    isSecret: (field) => resource.isMarkedSecret(field),
  });
  if (differences.length === 0) return;

  const { calls, isWhole, startsAt, refusal } = await cluster.eventLog.read();
  if (refusal !== undefined) resource.operation.messages.logOnce(resource.request.log, "warning", refusal);
  const isComplete = isWhole || (startsAt !== undefined && seenAt !== undefined && startsAt.getTime() <= seenAt);
  const history = { calls, seenAt, isComplete };
  resource.warn(describeDifferences(differences, ({ findCause }) => describeAuthor(findCause?.(history))));
}

/**
 * Warns of what the refresh before this diff found, if there was one. The warning waits for the diff, because only a
 * diff is told which changes the program ignores.
 */
export async function reportDrift(resource: Resource, state: Outputs, declared: Props): Promise<void> {
  const { refreshed } = resource.operation;
  const instance = state.__instance ?? "";
  const found = refreshed.get(instance);
  refreshed.delete(instance);
  if (found) await warnOfDrift(resource, found, declared);
}
