// The accounts that came and went between two reports. Neither report lists them, so only the logs can tell.
import type { AccessChange } from "../../../provider/cluster/accessChanges";
import { accessBeyond, managesAdmins } from "../../../provider/cluster/admins/access";
import type { AdminList } from "../../../provider/cluster/admins/adminList";
import { addedName, isRemoval, loggedId } from "../../../provider/cluster/admins/loggedIds";
import { similarityKey } from "../../../provider/cluster/admins/usernames";
import { authorOf, type LoggedCall } from "../../../provider/cluster/eventLog";
import { stringsIn } from "../../../provider/util/json";
import { pluralize } from "../../../provider/util/pluralize";
import { storableText } from "../../../provider/util/storableText";
import { aboutAccount, type ClusterDifference } from "../accountDifferences";
import { describeAccess } from "../words";
import type { History } from "./history";
import type { Baseline } from "./names";

/** What the logs show of an account that was added since the earlier report. */
interface Life {
  username: string;
  authMethod: string;
  addition: LoggedCall;
  modifications: LoggedCall[];
  removal?: LoggedCall;
  /** Set if access was given to an ID that may be this account's. */
  mayHaveGained?: boolean;
}

const AUTH_METHODS: Partial<Record<string, string>> = { AddLdapClusterAdmin: "Ldap", AddIdpClusterAdmin: "Idp" };

const accessIn = ({ params }: LoggedCall): string[] => stringsIn(params?.access);

/** `otherRemovals` are of accounts that the earlier report lacks, and that the logs tie to no addition. */
function livesIn(changes: AccessChange[], { admins }: Baseline): { lives: Life[]; otherRemovals: LoggedCall[] } {
  const lives: Life[] = [];
  const otherRemovals: LoggedCall[] = [];
  const open = new Map<string, Life>();
  const oldIds = new Set(admins.map(({ clusterAdminId }) => clusterAdminId));
  for (const { call, admin } of changes) {
    const [username, id] = [addedName(call), loggedId(call)];
    if (username !== undefined) {
      const life = { username, authMethod: AUTH_METHODS[call.method] ?? "Cluster", addition: call, modifications: [] };
      lives.push(life);
      open.set(similarityKey(username), life);
    }
    if (id === undefined) continue;
    const life = admin === undefined || oldIds.has(id) ? undefined : open.get(similarityKey(admin));
    if (admin === undefined && !oldIds.has(id) && accessIn(call).length > 0)
      for (const each of open.values()) each.mayHaveGained ||= !each.removal;
    if (!isRemoval(call)) life?.modifications.push(call);
    else if (life && !life.removal) life.removal = call;
    else if (!oldIds.delete(id)) otherRemovals.push(call);
  }
  return { lives, otherRemovals };
}

/** The author is whoever let the account in, unless another user has given it more access. */
function describeLife(
  { username, authMethod, addition, modifications, removal, mayHaveGained }: Life,
  history: History,
): ClusterDifference {
  const first = accessIn(addition);
  const grants = modifications.filter((call) => accessBeyond(accessIn(call), first).length > 0);
  const gained = accessBeyond([...new Set(grants.flatMap(accessIn))], first);
  const access = [...first, ...gained].sort();
  const account = {
    username: storableText(username),
    authMethod,
    access,
    clusterAdminId: removal ? loggedId(removal) : history.idAddedBy(addition),
    marks: managesAdmins(access) ? ["makesAdministrators"] : [],
  };
  const end = removal?.time ? ` (removed on ${removal.time.toISOString().slice(0, 10)})` : "";
  const later = gained.length > 0 ? `, and later gained ${describeAccess(gained)}` : "";
  const doubt = mayHaveGained ? ", and may have gained more in a logged change that names only an ID" : "";
  const what = `came and went${end}. It was added with ${describeAccess(first)}${later}${doubt}`;
  const { actor, ip, time } = authorOf(addition);
  return {
    ...aboutAccount("transient", account, what),
    ...(grants.every(({ user }) => user === addition.user) && { actor, ip, time }),
  };
}

/** `changes` are those since the earlier report, oldest first. `listedAt` is when the present one began, by the cluster's clock. */
export function transientAccounts(
  history: History,
  changes: AccessChange[],
  baseline: Baseline,
  present: { list: AdminList; listedAt: number },
): ClusterDifference[] {
  const { lives, otherRemovals } = livesIn(changes, baseline);
  const accountOf = ({ username, authMethod }: Life): unknown => present.list.findByName(username, authMethod);
  const lastLives = new Map(lives.map((life) => [accountOf(life), life]));
  lastLives.delete(undefined);
  const gone = lives
    .filter((life) => lastLives.get(accountOf(life)) !== life)
    // An account that was added after the listing is missing from it too.
    .filter(({ addition, removal }) => removal !== undefined || (addition.time?.getTime() ?? 0) < present.listedAt);
  const differences = gone.map((life) => describeLife(life, history));

  const nameless = otherRemovals.length - gone.filter(({ removal }) => !removal).length;
  if (nameless <= 0 || !baseline.hasAllAdmins) return differences;
  const text = `${pluralize(nameless, "admin")} that the earlier report lacks came and went, and the logs show only the removal. The logged changes have the ID and the author of each removal.`;
  return [...differences, { kind: "transient", text }];
}
