// What a refresh has found is said at once, and is kept in state so that every plan says it again until it is repaired.
import type { Cluster } from "../cluster/cluster";
import { digest } from "../util/digest";
import { hasUnknown, omit, pick, type Props, withoutUndefined } from "../util/json";
import { copyPaths } from "../util/paths";
import type { Difference } from "../schema/definition";
import { describeAuthor, describeDifferences } from "./driftWords";
import { ignoredPaths } from "./plan";
import type { Resource } from "../hosts/pulumi/call";
import { type DriftRecord, type Outputs, ownOutputs } from "../hosts/pulumi/codec";

/** What one refresh found. */
export interface FoundDrift {
  /** The state before the refresh. */
  state: Outputs;
  /** Absent if the object is gone. */
  after: Props | undefined;
  authors: DriftRecord["authors"];
  /** What to tell the user if the event log could not be read. */
  refusal?: string;
}

const keyOf = ({ text, item, part }: Difference): string => digest(JSON.stringify([text, item, part]));

function differences(resource: Resource, before: Props, after: Props | undefined, declared = before): Difference[] {
  const isSecret = (field: string): boolean => resource.isMarkedSecret(field);
  return resource.definition.describeDrift({ before, after, declared: resource.draft(declared), isSecret });
}

/** Compares what a refresh has read with the state, and looks up the author of each difference. */
export async function findDrift(
  resource: Resource,
  cluster: Cluster,
  state: Outputs,
  after: Props | undefined,
): Promise<FoundDrift | undefined> {
  const before = ownOutputs(state);
  const found = differences(resource, before, after);
  if (found.length === 0) return undefined;

  const { calls, isWhole, startsAt, refusal } = await cluster.eventLog.read();
  const { __seenAt: seenAt } = state;
  const isComplete = isWhole || (startsAt !== undefined && seenAt !== undefined && startsAt.getTime() <= seenAt);
  // Every refresh finds some differences again, such as an unlisted account. They keep their author when the log rolls over.
  const known = new Set(differences(resource, before, state.deleted ? undefined : before).map(keyOf));
  const authors = new Map(state.__drift?.authors);
  for (const difference of found) {
    const key = keyOf(difference);
    const author = describeAuthor(difference.findCause?.({ calls, seenAt, isComplete }));
    if (author !== "" || !known.has(key) || !authors.has(key)) authors.set(key, author);
  }
  return { state, after, authors: [...authors], refusal };
}

/** The record that state is to have after a refresh. There is none once the object is as it was before the drift. */
export function recordDrift(
  resource: Resource,
  state: Outputs,
  after: Props | undefined,
  found: FoundDrift | undefined,
): DriftRecord | undefined {
  const before = state.__drift?.before ?? ownOutputs(state);
  if (differences(resource, before, after).length === 0) return undefined;
  return { before, authors: found?.authors ?? state.__drift?.authors ?? [] };
}

/** The record that state is to have after an update. Drift that the program ignores is still there. */
export function ignoredDrift(resource: Resource, { __drift: record }: Outputs, after: Props): DriftRecord | undefined {
  if (!record) return undefined;
  const before = withoutUndefined(copyPaths(after, record.before, ignoredPaths(resource, record.before, after)));
  const remaining = new Set(differences(resource, before, after).map(keyOf));
  return remaining.size > 0 ? { before, authors: record.authors.filter(([key]) => remaining.has(key)) } : undefined;
}

/** Gives one warning for those of the differences that this operation has not yet told of. */
function warn(resource: Resource, state: Outputs, all: Difference[], authors: Map<string, string>): void {
  const { clusters, reportedDrift } = resource.operation;
  const idOf = (difference: Difference): string => `${state.__instance ?? ""} ${keyOf(difference)}`;
  const untold = all.filter((difference) => !reportedDrift.has(idOf(difference)));
  if (untold.length === 0) return;
  for (const difference of untold) reportedDrift.add(idOf(difference));
  const words = describeDifferences(untold, (difference) => authors.get(keyOf(difference)) ?? "");
  const cluster = clusters.describe(state);
  resource.warn(cluster === undefined ? words : `${words} The cluster is ${cluster}.`);
}

/** Warns of what a refresh has just found, less what the program ignores. */
export function warnOfFoundDrift(resource: Resource, found: FoundDrift, declared?: Props): void {
  const { state, after, authors, refusal } = found;
  const own = ownOutputs(state);
  const before = after ? copyPaths(own, after, ignoredPaths(resource, own, after)) : own;
  const all = differences(resource, before, after, declared);
  if (all.length > 0 && refusal !== undefined)
    resource.operation.messages.logOnce(resource.request.log, "warning", refusal);
  warn(resource, state, all, new Map(authors));
}

/** Warns of the recorded drift that the program has not accepted. `inputs` are those of its plan. */
export function warnOfRecordedDrift(resource: Resource, state: Outputs, inputs: Props): void {
  if (!state.__drift) return;
  const authors = new Map(state.__drift.authors);
  const after = ownOutputs(state);
  const known = resource.fields.filter((field) => !hasUnknown(inputs[field]));
  const wanted = { ...omit(after, known), ...pick(inputs, known) };
  // What the program itself changes differs from the state too, but no refresh has recorded that.
  const recorded = differences(resource, wanted, state.deleted ? undefined : after, inputs).filter((difference) =>
    authors.has(keyOf(difference)),
  );
  warn(resource, state, recorded, authors);
}
