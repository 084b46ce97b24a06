// Finds the username behind the ID in a logged call. The present listing names the accounts that still exist. An earlier report
// or syslog may name those that are gone.
import type { NameOfId } from "../../../provider/cluster/accessChanges";
import type { AdminList } from "../../../provider/cluster/admins/adminList";
import { addedName, isRemoval, loggedId, usernamesOfIds } from "../../../provider/cluster/admins/loggedIds";
import type { LoggedCall } from "../../../provider/cluster/eventLog";
import type { ReportedAccount } from "../model";
import type { History, Moment } from "./history";

/** The accounts that an earlier report found on the same cluster, and when it read them. */
export interface Baseline extends Moment {
  admins: ReportedAccount[];
  /** False if that report was filtered, or could not read the hidden accounts. */
  hasAllAdmins: boolean;
}

/** Follows each ID from the time at which its account is known, until that account is removed. */
function namesGoingForward(
  history: History,
  calls: LoggedCall[],
  baseline: Baseline | undefined,
): Map<LoggedCall, NameOfId> {
  const names = new Map<LoggedCall, NameOfId>();
  const holders = new Map<number, NameOfId>();
  let ahead = baseline;
  for (const call of calls) {
    if (ahead && history.isSince(call, ahead)) {
      const isGuess = !history.reachesBackTo(ahead);
      for (const { clusterAdminId, username } of ahead.admins) holders.set(clusterAdminId, { username, isGuess });
      ahead = undefined;
    }
    const [added, addedId] = [addedName(call), history.idAddedBy(call)];
    if (added !== undefined && addedId !== undefined)
      holders.set(addedId, { username: added, isGuess: !history.isUnbrokenSince(call) });
    const id = loggedId(call);
    const holder = id === undefined ? undefined : holders.get(id);
    if (holder) names.set(call, holder);
    if (!isRemoval(call)) continue;
    if (id === undefined) for (const [each, name] of holders) holders.set(each, { ...name, isGuess: true });
    else holders.delete(id);
  }
  return names;
}

/** `calls` are the history's, oldest first. A name that rests on a stretch with missing events is a guess. */
export function namesOfIds(
  history: History,
  calls: LoggedCall[],
  list: AdminList | undefined,
  baseline: Baseline | undefined,
): (call: LoggedCall) => NameOfId | undefined {
  if (calls.every((call) => loggedId(call) === undefined)) return () => undefined;
  const unbroken = calls.filter((call) => history.isUnbrokenSince(call));
  const certain = list && usernamesOfIds(unbroken.reverse(), list);
  const likely = list && unbroken.length < calls.length ? usernamesOfIds(calls.toReversed(), list) : undefined;
  const followed = namesGoingForward(history, calls, baseline);
  return (call) => {
    const [username, guess] = [certain?.get(call), likely?.get(call)];
    if (username !== undefined) return { username };
    return followed.get(call) ?? (guess === undefined ? undefined : { username: guess, isGuess: true });
  };
}
