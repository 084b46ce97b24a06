// Who made a difference between two reports. The calls behind it are found as those behind drift are, in resources/causes.ts.
import type { AccessChange } from "../../../provider/cluster/accessChanges";
import { accessBeyond } from "../../../provider/cluster/admins/access";
import { isAddition, isRemoval, loggedId } from "../../../provider/cluster/admins/loggedIds";
import { sameUsername } from "../../../provider/cluster/admins/usernames";
import type { Author } from "../../../provider/cluster/change";
import { authorOf, type LoggedCall } from "../../../provider/cluster/eventLog";
import { findChange, findLatest, since } from "../../../provider/resources/causes";
import type { History as Log } from "../../../provider/schema/drift";
import { type Props, stringsIn } from "../../../provider/util/json";
import type { AccountChange, FoundDifference } from "../accountDifferences";
import type { DifferingAccount, ReportedAccount, Setting } from "../model";
import type { History, Moment } from "./history";

/** The methods that change each setting. A restored backup may change most of them. */
const METHODS: Record<Setting, RegExp> = {
  ldap: /^(\w+LdapAuthentication|SetClusterStructure)$/,
  singleSignOn: /^(\w+Idp(Configuration|Authentication)|SetClusterStructure)$/,
  banner: /^(SetLoginBanner|SetClusterStructure)$/,
  ssh: /^(En|Dis)able(Cluster)?Ssh$/,
  remoteLogging: /^(SetRemoteLoggingHosts|SetRsyslogInfo|SetClusterStructure)$/,
};

/** The calls that have led to a difference. One that could not be found is `undefined`. */
type Causes = (LoggedCall | undefined)[];

/** Whether a call may have made or removed an account, or changed this parameter of it. */
const touches = (call: LoggedCall, parameter: string): boolean =>
  call.method.endsWith("ClusterAdmin") &&
  (isRemoval(call) || isAddition(call) || !call.params || call.params[parameter] !== undefined);

const addMethod = ({ authMethod }: DifferingAccount): string =>
  `Add${authMethod === "Cluster" ? "" : authMethod}ClusterAdmin`;

/** The calls that may have changed an account. One whose account is in doubt loses its parameters, so that it explains nothing. */
function callsOn(
  account: DifferingAccount,
  before: ReportedAccount | undefined,
  changes: AccessChange[],
  parameter: string,
): LoggedCall[] {
  const ids = [undefined, account.clusterAdminId, before?.clusterAdminId];
  return changes.flatMap(({ call, admin }) => {
    if (!touches(call, parameter) || !ids.includes(loggedId(call))) return [];
    if (isAddition(call) && call.method !== addMethod(account)) return [];
    if (admin === undefined) return { ...call, params: undefined };
    return sameUsername(admin, account.username, account.authMethod) ? call : [];
  });
}

/** The call behind each type of access that the account has gained or lost since it had `before`. */
function causesOfAccess(before: string[], account: DifferingAccount, log: Log): Causes {
  return [...accessBeyond(account.access, before), ...accessBeyond(before, account.access)].map((type) => {
    const isIn = (access: string[]): boolean => accessBeyond([type], access).length === 0;
    const leavesIt = ({ access }: Props): boolean => isIn(stringsIn(access)) === isIn(account.access);
    return findChange(log, { ModifyClusterAdmin: leavesIt, [addMethod(account)]: leavesIt });
  });
}

function causesOfAccount(
  account: DifferingAccount,
  { kind, change }: FoundDifference,
  changes: AccessChange[],
  isComplete: boolean,
): Causes {
  const before = change?.before;
  const calls = callsOn(account, before, changes, "access");
  const removal = findLatest(calls, "RemoveClusterAdmin", () => true);
  if (kind === "removed") return removal === calls[0] ? [removal] : [];
  const log = since({ calls, isComplete }, isAddition);
  const addition = log.calls.find(isAddition);
  // The account is still there, so a removal since its last addition means that the log is not to be trusted.
  if (log.calls.some(isRemoval)) return [undefined];
  if (!addition)
    return before && before.clusterAdminId === account.clusterAdminId
      ? causesOfAccess(before.access, account, log)
      : [undefined];
  if (!addition.params) return [undefined];
  const causes = [addition, ...causesOfAccess(stringsIn(addition.params.access), account, log)];
  return before ? [removal, ...causes] : causes;
}

/** The report keeps no attributes of a call, so each that has sent any counts as a cause. */
function causesOfAttributes(
  account: DifferingAccount,
  { before }: AccountChange,
  changes: AccessChange[],
  isComplete: boolean,
): Causes {
  const log = since({ calls: callsOn(account, before, changes, "attributes"), isComplete }, isAddition);
  return log.isComplete && log.calls.length > 0 ? log.calls.map((call) => call.params && call) : [undefined];
}

/** The report keeps no parameters of these calls, so each counts as a cause. SSH also goes off by itself when its time is up. */
function causesOfSetting(setting: Setting, { calls, isComplete }: Log, isSshOn: boolean): Causes {
  const own = calls.filter(({ method }) => METHODS[setting].test(method));
  const leadsToPresent = setting !== "ssh" || own[0]?.method.startsWith("Enable") === isSshOn;
  return isComplete && leadsToPresent ? own : [];
}

/** Finds the author of a difference among the changes since the baseline, if one user has made all of its causes. The time is that of the last. */
export function authorFinder(
  history: History,
  changes: AccessChange[],
  baseline: Moment,
  isSshOn: boolean,
): (difference: FoundDifference) => Omit<Author, "eventId"> {
  const recent = changes.filter(({ call }) => history.isUnbrokenSince(call)).reverse();
  const log = { calls: recent.map(({ call }) => call), isComplete: history.reachesBackTo(baseline) };
  return (difference) => {
    const { account, setting, change } = difference;
    const ofSetting = setting === undefined ? [] : causesOfSetting(setting as Setting, log, isSshOn);
    const causes = account ? causesOfAccount(account, difference, recent, log.isComplete) : ofSetting;
    if (account && change?.hasOtherAttributes)
      causes.push(...causesOfAttributes(account, change, recent, log.isComplete));
    const last = log.calls.find((call) => causes.includes(call));
    if (last?.user === undefined || causes.some((cause) => cause?.user !== last.user)) return {};
    const { actor, ip, time } = authorOf(last);
    return { actor, ip, time };
  };
}
