import { ElementError, ignoreDenial } from "../../client/errors";
import { accessChanges } from "../../cluster/accessChanges";
import type { Admins } from "../../cluster/admins/admins";
import { PRIMARY_ID } from "../../cluster/admins/builtIn";
import { toDescribed } from "../../cluster/change";
import { authorOf, type LogContents } from "../../cluster/eventLog";
import { describeTime } from "../../cluster/whereAndWhen";
import type { Context } from "../../schema/definition";
import { digest } from "../../util/digest";
import { withoutUndefined } from "../../util/json";
import { quote } from "../../util/quote";
import { storableText } from "../../util/storableText";
import { instantOf } from "../../util/time";
import type { Inputs, State } from "./fields";

export type LoggedChange = State["events"][number] & { line: string };

export const changesIn = ({ changes, events }: State): LoggedChange[] =>
  events.map((event, index) => ({ ...event, line: changes[index] ?? "" }));

/** The changes that these inputs do not account for. */
export function unreviewed(changes: LoggedChange[], { reviewedUntil, trustedUsers }: Inputs): LoggedChange[] {
  const until = instantOf(reviewedUntil);
  return changes.filter(({ time, user }) => time > until && (user === undefined || !trustedUsers.includes(user)));
}

async function readLog({ cluster }: Context<State>): Promise<LogContents> {
  return cluster.eventLog.require().catch((error: unknown) => {
    if (!(error instanceof ElementError)) throw error;
    throw new ElementError(`The event log cannot be read, so changes to access would go unseen. ${error.message}`);
  });
}

/** The log may spell a name as it was typed. Another case is the same account only on a cluster that ignores case. */
async function withoutTrusted(
  changes: LoggedChange[],
  names: string[],
  admins: Admins | undefined,
): Promise<LoggedChange[]> {
  const others = changes.filter(({ user }) => user === undefined || !names.includes(user));
  const isRespelt = ({ user }: LoggedChange): boolean =>
    names.some((name) => name.toLowerCase() === user?.toLowerCase());
  if (!others.some(isRespelt) || !admins?.own.local || !(await admins.own.clusterIgnoresCase())) return others;
  return others.filter((change) => !isRespelt(change));
}

function warnOfBlindSpots(
  { cluster, warn }: Context<State>,
  log: LogContents,
  inputs: Inputs,
  admins: Admins | undefined,
  hadChanges: boolean,
): void {
  const { address } = cluster;
  const reachesBack =
    log.isWhole || (log.startsAt !== undefined && log.startsAt.getTime() <= instantOf(inputs.reviewedUntil));
  // Only a cluster on which nothing has happened yet has a right to an empty log.
  if (!reachesBack && (!log.isEmpty || hadChanges)) {
    const reach = log.startsAt
      ? `reaches back only to ${describeTime(log.startsAt, "second")}`
      : "does not show how far back it reaches";
    warn(
      `the event log of ${address} ${reach}. A change between ${cluster.wording.field("reviewedUntil")} and then is known only if a saved refresh found it.`,
    );
  }
  const own = admins?.own.local;
  if (own?.clusterAdminID === PRIMARY_ID) {
    warn(
      `the provider logs in to ${address} as the primary admin, ${quote(own.username)}, so the changes of everyone who shares that account go unseen. Give the provider an account of its own.`,
    );
  }
}

/** The unreviewed changes, oldest first: those that are `known`, which the log may have dropped, and the log's own. */
export async function findChanges(
  context: Context<State>,
  inputs: Inputs,
  known: LoggedChange[],
): Promise<LoggedChange[]> {
  const { cluster } = context;
  // An account that may only read the log can still run a monitor.
  const admins = await cluster.admins().catch(ignoreDenial);
  const log = await readLog(context);
  warnOfBlindSpots(context, log, inputs, admins, known.length > 0);

  const knownKeys = new Set(known.map(({ key }) => key));
  const logged = accessChanges(log.calls, admins?.list).map(({ call, line, effects }): LoggedChange => {
    const time = (call.time ?? call.noLaterThan)?.getTime() ?? Date.now();
    const key = call.eventId === undefined ? digest(line) : `${call.eventId} ${call.time?.getTime() ?? ""}`;
    const described = effects.map((effect) => toDescribed(effect, "log", authorOf(call)));
    return withoutUndefined({ key, time, user: call.user && storableText(call.user), line, described });
  });
  const fresh = unreviewed(logged, inputs).filter(({ key }) => !knownKeys.has(key));
  const describedByKey = new Map(logged.map(({ key, described }) => [key, described]));
  const kept = known.map((change) => ({ ...change, described: change.described ?? describedByKey.get(change.key) }));
  const trusted = [cluster.client.login.username, ...inputs.trustedUsers];
  // A known change stays even if its author is now the provider's account, because only the program can clear it.
  return [...kept, ...(await withoutTrusted(fresh, trusted, admins))].sort((a, b) => a.time - b.time);
}
