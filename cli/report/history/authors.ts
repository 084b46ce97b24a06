// Who made a difference between two reports. Naming the wrong person is worse than naming nobody.
import type { AccessChange } from "../../../provider/cluster/accessChanges";
import { accessKey } from "../../../provider/cluster/admins/access";
import { isAddition, isRemoval } from "../../../provider/cluster/admins/loggedIds";
import { sameUsername } from "../../../provider/cluster/admins/usernames";
import type { Author } from "../../../provider/cluster/change";
import { authorOf, type LoggedCall } from "../../../provider/cluster/eventLog";
import { stringsIn } from "../../../provider/util/json";
import type { ReportedAccount, Difference, Setting } from "../model";
import { type History, isAfter, type Moment } from "./history";

/** The methods that change each setting. A restored backup may change most of them. */
const METHODS: Record<Setting, RegExp> = {
  ldap: /^(\w+LdapAuthentication|SetClusterStructure)$/,
  singleSignOn: /^(\w+Idp(Configuration|Authentication)|SetClusterStructure)$/,
  banner: /^(SetLoginBanner|SetClusterStructure)$/,
  ssh: /^(En|Dis)able(Cluster)?Ssh$/,
  remoteLogging: /^(SetRemoteLoggingHosts|SetRsyslogInfo|SetClusterStructure)$/,
};

/** Whether a call may have made or removed an account, or changed its access. */
const touchesAccess = (call: LoggedCall): boolean =>
  call.method.endsWith("ClusterAdmin") && (isRemoval(call) || !call.params || call.params.access !== undefined);

/** The calls that may have changed an account. One whose account is not known counts, unless it has another ID. */
function callsOn({ username, authMethod, clusterAdminId }: ReportedAccount, changes: AccessChange[]): AccessChange[] {
  return changes.filter(({ call, admin }) => {
    if (!touchesAccess(call)) return false;
    if (admin !== undefined) return sameUsername(admin, username, authMethod);
    return (call.params?.clusterAdminID ?? clusterAdminId) === clusterAdminId;
  });
}

/** The calls that lead to an account's difference, if the log has them all. */
function causesOf(kind: string, account: ReportedAccount, changes: AccessChange[], isComplete: boolean): LoggedCall[] {
  const own = callsOn(account, changes);
  const last = own.at(-1);
  if (last?.admin === undefined) return [];
  if (kind === "removed") return isRemoval(last.call) ? [last.call] : [];
  const { access } = last.call.params ?? {};
  if (!Array.isArray(access) || accessKey(stringsIn(access)) !== accessKey(account.access)) return [];
  const calls = own.map(({ call }) => call);
  if (kind !== "added") return isComplete ? calls : [];
  const made = calls.findLastIndex(isAddition);
  return made < 0 ? [] : calls.slice(made);
}

/** SSH goes off by itself when its time is up, so the last call must lead to its present state. */
function causesOfSetting(setting: Setting, changes: AccessChange[], isSshOn: boolean): LoggedCall[] {
  const calls = changes.map(({ call }) => call).filter(({ method }) => METHODS[setting].test(method));
  return setting === "ssh" && calls.at(-1)?.method.startsWith("Enable") !== isSshOn ? [] : calls;
}

/** Finds the author of a difference, where one user has made all the calls that lead to it. The time is the last call's. */
export function authorFinder(
  history: History,
  changes: AccessChange[],
  since: Moment,
  isSshOn: boolean,
): (difference: Difference) => Omit<Author, "eventId"> {
  const recent = changes.filter(({ call }) => isAfter(call, since) && history.isUnbrokenSince(call));
  const isComplete = history.reachesBackTo(since);
  return ({ kind, account, setting }) => {
    const ofSetting = setting !== undefined && isComplete ? causesOfSetting(setting as Setting, recent, isSshOn) : [];
    const causes = account ? causesOf(kind, account, recent, isComplete) : ofSetting;
    const last = causes.at(-1);
    if (last?.user === undefined || causes.some(({ user }) => user !== last.user)) return {};
    const { actor, ip, time } = authorOf(last);
    return { actor, ip, time };
  };
}
