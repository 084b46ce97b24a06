// A refresh warns of the drift that it finds, and records it in state. Every plan then warns of it again until it is repaired.
import { isDenial } from "../client/errors";
import { type Author, essenceOf } from "../cluster/change";
import { skewOf } from "../cluster/clock";
import type { Cluster } from "../cluster/cluster";
import { authorOf } from "../cluster/eventLog";
import type { Difference } from "../schema/drift";
import { cached } from "../util/cached";
import { beyond, type Props, withoutUndefined } from "../util/json";
import { copyPaths } from "../util/paths";
import { quote } from "../util/quote";
import { acceptedDrift, acceptedInLog, loggedIn } from "./acceptedDrift";
import { ACCOUNT_KIND } from "./accountNames";
import type { Call } from "./call";
import { differencesOf, ignoredPaths, undeclaredDifferences } from "./differences";
import { describeDifferences } from "./driftWords";
import { type DriftOptions, recordDifferences } from "./journalEntries";
import { accountsIn, hideSecretNames } from "./secretAccounts";
import { type DriftRecord, stateOf, type Stored } from "./stored";

/** What one refresh found. */
export interface FoundDrift {
  before: Stored;
  /** Absent if the object is gone. */
  after: Props | undefined;
  authors: DriftRecord["authors"];
  /** For a review: the changes that no earlier refresh has saved. */
  fresh: string[];
  /** What to tell the user if the event log could not be read. */
  refusal?: string;
}

const keysOf = (all: Difference[]): Set<string> => new Set(all.map(({ key }) => key));

const findingsIn = (all: Difference[]): string[] => [
  ...all.flatMap(({ effect }) => (effect ? essenceOf(effect) : [])),
  ...loggedIn(all).map((effect) => essenceOf(effect, effect.eventId)),
];

/** Compares what a refresh has read with the state, and looks up the author of each difference. */
export async function findDrift(
  call: Call,
  cluster: Cluster,
  before: Stored,
  after: Props | undefined,
): Promise<FoundDrift | undefined> {
  const state = stateOf(before);
  const found = differencesOf(call, state, after);
  if (found.length === 0) return undefined;

  const { calls, isWhole, startsAt, failure } = await cluster.eventLog.read();
  const refusal = isDenial(failure)
    ? `${cluster.address} did not let ${quote(cluster.client.login.username)} read its event log, so the drift has no author. Give that account the access read or reporting.`
    : undefined;
  const seenAt = before.seenAt === undefined ? undefined : before.seenAt + skewOf(cluster.client);
  const isComplete = isWhole || (startsAt !== undefined && seenAt !== undefined && startsAt.getTime() <= seenAt);
  // Every refresh finds some differences again, such as an unlisted account. They keep their author when the log rolls over.
  const recurring = differencesOf(call, state, before.isGone ? undefined : state);
  const known = keysOf(recurring);
  const authors = new Map(before.drift?.authors);
  for (const { key, findCause } of found) {
    const cause = findCause?.({ calls, seenAt, isComplete });
    if (cause?.user !== undefined) authors.set(key, authorOf(cause));
    else if (!known.has(key) || !authors.has(key)) authors.set(key, {});
  }
  const actors = [...authors.values()].flatMap(({ actor }) => actor ?? []);
  await hideSecretNames(call, cluster, [...actors, ...accountsIn(call, found)]);
  return { before, after, authors: [...authors], fresh: beyond(findingsIn(found), findingsIn(recurring)), refusal };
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
  if (differencesOf(call, before, after).length === 0) return undefined;
  return { before, authors: found?.authors ?? stored.drift?.authors ?? [] };
}

/** The record that state is to have after an update. Drift that the program ignores is still there. */
export function ignoredDrift(call: Call, record: DriftRecord | undefined, after: Props): DriftRecord | undefined {
  if (!record) return undefined;
  const before = withoutUndefined(copyPaths(after, record.before, ignoredPaths(call, record.before, after)));
  const remaining = keysOf(differencesOf(call, before, after));
  return remaining.size > 0 ? { before, authors: record.authors.filter(([key]) => remaining.has(key)) } : undefined;
}

/** Gives one warning for the differences that no warning has told of yet. */
function warn(call: Call, stored: Stored, all: Difference[], authors: Map<string, Author>): void {
  const told = cached(call.operation.toldDrift, stored.instance ?? call.key, () => new Set());
  const untold = all.filter(({ key }) => !told.has(key));
  if (untold.length === 0) return;
  for (const { key } of untold) told.add(key);
  const words = describeDifferences(untold, authors, call.definition.kind === ACCOUNT_KIND);
  const cluster = call.operation.clusters.settings.describe(stored.target);
  call.report.warn(cluster === undefined ? words : `${words} The cluster is ${cluster}.`);
}

function unignored(call: Call, { before, after }: FoundDrift, declared?: Props): Difference[] {
  const state = stateOf(before);
  return differencesOf(
    call,
    after ? copyPaths(state, after, ignoredPaths(call, state, after)) : state,
    after,
    declared,
  );
}

/** Tells a review of the drift that a refresh has just found, apart from what the program ignores. */
export function recordFoundDrift(call: Call, found: FoundDrift, all = unignored(call, found)): void {
  recordDifferences(call, found.before, all, new Map(found.authors), { isGone: !found.after });
}

/** Warns of that drift too. */
export function warnOfFoundDrift(call: Call, found: FoundDrift, declared?: Props): void {
  const all = unignored(call, found, declared);
  if (all.length > 0 && found.refusal !== undefined) call.report.warnOfCluster(found.refusal);
  warn(call, found.before, all, new Map(found.authors));
  recordFoundDrift(call, found, all);
}

/** Warns of the recorded drift that the program has not accepted. `inputs` are those of its plan. */
export function warnOfRecordedDrift(call: Call, stored: Stored, inputs: Props, options?: DriftOptions): void {
  // A review needs an entry in any case, because that takes the place of what the refresh has told it.
  if (!stored.drift && !call.operation.journal) return;
  const authors = new Map(stored.drift?.authors);
  // What the program itself changes differs from the state too, but no refresh has recorded that.
  const all = undeclaredDifferences(call, stored, inputs);
  const recorded = all.filter(({ key }) => authors.has(key));
  warn(call, stored, recorded, authors);
  if (!call.operation.journal) return;
  // Logged changes are in the state itself. They count even if the program has accounted for some of them since the refresh.
  const toReview = all.filter((difference) => difference.logged ?? recorded.includes(difference));
  const accepted = { drift: acceptedDrift(call, stored, inputs), logged: acceptedInLog(call, stored, inputs) };
  recordDifferences(call, stored, toReview, authors, { ...options, accepted });
}
