// Finds out which usernames the program keeps secret. A refresh may not run the program, and state has those names encrypted.
// But state has each account's ID as plain text, and the cluster tells the name.
import { ignoreDenial } from "../client/errors";
import type { AdminList } from "../cluster/admins/adminList";
import { isRemoval, loggedId, usernamesOfIds } from "../cluster/admins/loggedIds";
import type { Cluster } from "../cluster/cluster";
import type { LoggedCall } from "../cluster/eventLog";
import type { Difference } from "../schema/drift";
import { stringsIn } from "../util/json";
import { ACCOUNT_KIND } from "./accountNames";
import { type Call, otherResourcesOn } from "./call";
import { SecretNames } from "./secretNames";

/** The names of all who have had an ID, with `undefined` for each that neither the listing nor the log gives. */
function holdersOf(id: number, list: AdminList | undefined, calls: LoggedCall[]): (string | undefined)[] {
  const removals = calls.filter((call) => isRemoval(call) && loggedId(call) === id);
  const present = list?.findById(id)?.username;
  if (!list || removals.length === 0) return [present];
  const logged = usernamesOfIds(calls, list);
  return [...removals.map((call) => logged.get(call)), ...(present === undefined ? [] : [present])];
}

/** Keeps each of these names out of all later messages, if it is or may be a secret username. */
export async function hideSecretNames(call: Call, cluster: Cluster, names: string[]): Promise<void> {
  if (names.length === 0) return;
  const { secretNames } = call.operation.messages;
  const { scope, readState } = call.operation.wording;
  const admins = await otherResourcesOn(call, ACCOUNT_KIND, cluster.identity);
  if (!admins) {
    secretNames.add(names);
    call.report.warnOfCluster(
      `Usernames are hidden, because the ${scope}'s state, which says which of them are secret, cannot be read. ${readState}`,
    );
    return;
  }

  const secret = admins.filter(({ secretFields }) => secretFields.includes("username"));
  if (secret.length === 0) return;
  const list = (await cluster.admins().catch(ignoreDenial))?.list;
  const { calls } = await cluster.eventLog.read();
  const untold = secret.filter(({ values }) => !secretNames.told.has(values.instance));
  const holders = untold.flatMap(({ id }) => holdersOf(Number(id), list, calls));
  secretNames.add(stringsIn(holders));
  if (!holders.includes(undefined)) return;

  const plain = new SecretNames(stringsIn(admins.map(({ values }) => values.username)));
  secretNames.add(names.filter((name) => plain.foundIn(name).length === 0));
  call.report.warnOfCluster(
    `Usernames that the ${scope} does not declare are hidden, because ${cluster.address} does not tell the name of an account that is secret.`,
  );
}

/** The accounts that differences tell of, apart from the resource's own. */
export function accountsIn({ definition }: Call, differences: Difference[]): string[] {
  if (definition.kind === ACCOUNT_KIND) return [];
  return differences.flatMap(({ effect, logged }) =>
    stringsIn([effect?.account, logged?.changes.map(({ account, actor }) => [account, actor])]),
  );
}
