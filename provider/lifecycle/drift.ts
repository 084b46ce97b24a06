// What a refresh has found is said at once, and is kept in state so that every plan says it again until it is repaired.
import { isDenial } from "../client/errors";
import { skewOf } from "../cluster/clock";
import type { Cluster } from "../cluster/cluster";
import { authorOf } from "../cluster/eventLog";
import { type Difference, draftOf } from "../schema/definition";
import { cached } from "../util/cached";
import { digest } from "../util/digest";
import { hasUnknown, omit, pick, type Props, withoutUndefined } from "../util/json";
import { copyPaths } from "../util/paths";
import { quote } from "../util/quote";
import type { Call } from "./call";
import { ignoredPaths } from "./differences";
import { describeAuthor, describeDifferences, textOf } from "./driftWords";
import { type AuthorshipOf, type DriftOptions, recordDifferences } from "./journalEntries";
import { accountsIn, hideSecretNames } from "./secretAccounts";
import { type Authorship, type DriftRecord, findingsOf, stateOf, type Stored } from "./stored";

/** What one refresh found. */
export interface FoundDrift {
  before: Stored;
  /** Absent if the object is gone. */
  after: Props | undefined;
  authors: DriftRecord["authors"];
  /** What to tell the user if the event log could not be read. */
  refusal?: string;
}

/** State holds these keys, so they have the fields' own names under every host. */
function keyOf(difference: Difference): string {
  return digest(JSON.stringify([textOf(difference, (name) => name), difference.item, difference.part]));
}

const authorsIn = (authors: DriftRecord["authors"] = []): Map<string, Authorship> =>
  new Map(authors.map(([key, ...authorship]) => [key, authorship]));

function lookUpIn(authors: DriftRecord["authors"] | undefined): AuthorshipOf {
  const byKey = authorsIn(authors);
  return (difference) => byKey.get(keyOf(difference));
}

function differences(
  { definition, isSecret }: Call,
  before: Props,
  after: Props | undefined,
  declared = before,
): Difference[] {
  return definition.describeDrift({ before, after, declared: draftOf(definition, declared), isSecret });
}

/** Compares what a refresh has read with the state, and looks up the author of each difference. */
export async function findDrift(
  call: Call,
  cluster: Cluster,
  before: Stored,
  after: Props | undefined,
): Promise<FoundDrift | undefined> {
  const state = stateOf(before);
  const found = differences(call, state, after);
  if (found.length === 0) return undefined;

  const { calls, isWhole, startsAt, failure } = await cluster.eventLog.read();
  const refusal = isDenial(failure)
    ? `${cluster.address} did not let ${quote(cluster.client.login.username)} read its event log, so the drift has no author. Give that account the access read or reporting.`
    : undefined;
  const seenAt = before.seenAt === undefined ? undefined : before.seenAt + skewOf(cluster.client);
  const isComplete = isWhole || (startsAt !== undefined && seenAt !== undefined && startsAt.getTime() <= seenAt);
  // Every refresh finds some differences again, such as an unlisted account. They keep their author when the log rolls over.
  const known = new Set(differences(call, state, before.isGone ? undefined : state).map(keyOf));
  const authors = authorsIn(before.drift?.authors);
  for (const difference of found) {
    const key = keyOf(difference);
    const cause = difference.findCause?.({ calls, seenAt, isComplete });
    if (cause?.user !== undefined) authors.set(key, [describeAuthor(cause.user, cause), authorOf(cause)]);
    else if (!known.has(key) || !authors.has(key)) authors.set(key, [""]);
  }
  const actors = [...authors.values()].flatMap(([, author]) => author?.actor ?? []);
  await hideSecretNames(call, cluster, [...actors, ...accountsIn(call, found)]);
  return { before, after, authors: [...authors].map(([key, authorship]) => [key, ...authorship]), refusal };
}

/** The record that state is to have after a refresh. There is none once the object is as it was before the drift. */
export function recordDrift(
  call: Call,
  stored: Stored,
  after: Props | undefined,
  found?: FoundDrift,
): DriftRecord | undefined {
  if (!found && !stored.drift) return undefined;
  const before = stored.drift?.before ?? stateOf(stored);
  if (differences(call, before, after).length === 0) return undefined;
  return { before, authors: found?.authors ?? stored.drift?.authors ?? [] };
}

/** The record that state is to have after an update. Drift that the program ignores is still there. */
export function ignoredDrift(call: Call, record: DriftRecord | undefined, after: Props): DriftRecord | undefined {
  if (!record) return undefined;
  const before = withoutUndefined(copyPaths(after, record.before, ignoredPaths(call, record.before, after)));
  const remaining = new Set(differences(call, before, after).map(keyOf));
  return remaining.size > 0 ? { before, authors: record.authors.filter(([key]) => remaining.has(key)) } : undefined;
}

/** Gives one warning for the differences that no warning has told of yet. */
function warn(call: Call, stored: Stored, all: Difference[], authorshipOf: AuthorshipOf): void {
  const told = cached(call.operation.toldDrift, stored.instance ?? call.key, () => new Set());
  const untold = all.filter((difference) => !told.has(keyOf(difference)));
  if (untold.length === 0) return;
  for (const difference of untold) told.add(keyOf(difference));
  const words = describeDifferences(
    untold,
    call.operation.wording,
    (difference) => authorshipOf(difference)?.[0] ?? "",
  );
  const cluster = call.operation.clusters.describe(stored.target);
  call.report.warn(cluster === undefined ? words : `${words} The cluster is ${cluster}.`);
}

/** Warns of what a refresh has just found, less what the program ignores. */
export function warnOfFoundDrift(call: Call, found: FoundDrift, declared?: Props): void {
  const { before, after, authors, refusal } = found;
  const state = stateOf(before);
  const all = differences(
    call,
    after ? copyPaths(state, after, ignoredPaths(call, state, after)) : state,
    after,
    declared,
  );
  if (all.length > 0 && refusal !== undefined) call.report.warnOfCluster(refusal);
  const authorshipOf = lookUpIn(authors);
  warn(call, before, all, authorshipOf);
  recordDifferences(call, before, all, authorshipOf);
}

/** Warns of the recorded drift that the program has not accepted. `inputs` are those of its plan. */
export function warnOfRecordedDrift(call: Call, stored: Stored, inputs: Props, options?: DriftOptions): void {
  // A review also hears of logged changes that no refresh has recorded, and of found drift that has turned out to be none.
  const { journal, toldDrift } = call.operation;
  const isOfInterest = toldDrift.has(stored.instance ?? call.key) || findingsOf(call.definition, stored).length > 0;
  if (!stored.drift && !(journal && isOfInterest)) return;
  const authorshipOf = lookUpIn(stored.drift?.authors);
  const state = stateOf(stored);
  const known = call.definition.fields.filter((field) => !hasUnknown(inputs[field]));
  const wanted = { ...omit(state, known), ...pick(inputs, known) };
  // What the program itself changes differs from the state too, but no refresh has recorded that.
  const all = differences(call, wanted, stored.isGone ? undefined : state, inputs);
  const recorded = all.filter((difference) => authorshipOf(difference) !== undefined);
  warn(call, stored, recorded, authorshipOf);
  // Logged changes are in the state itself. They count even if the program has accounted for some of them since the refresh.
  const toReview = all.filter((difference) => difference.logged ?? recorded.includes(difference));
  recordDifferences(call, stored, toReview, authorshipOf, options);
}
