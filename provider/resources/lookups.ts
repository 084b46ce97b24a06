import { Admins } from "../cluster/admins/admins";
import { storable } from "../cluster/admins/attributes";
import { fold, PRIMARY_ID, AdminList } from "../cluster/admins/adminList";
import type { ElementClient } from "../client/client";
import { ElementError, ignoreRefusal, quote } from "../client/errors";
import type { Admin, Banner } from "../client/methods";
import type { Run } from "../lifecycle/operation";
import type { Target } from "../cluster/settings";
import { didYouMean } from "../util/suggest";

export { ElementError } from "../client/errors";
export { Run } from "../lifecycle/operation";

type AdminInfo = Omit<Admin, "clusterAdminID"> & { clusterAdminId: number };

const describe = ({ clusterAdminID, attributes, ...rest }: Admin): AdminInfo => ({
  clusterAdminId: clusterAdminID,
  ...rest,
  attributes: storable(attributes),
});

// A misspelt `cluster` would otherwise read the default cluster without a word.
function clientFor(run: Run, args: Target, ...own: string[]): ElementClient {
  const known = [...own, "cluster", "connection"];
  const stray = Object.keys(args).find((key) => !known.includes(key));
  if (stray !== undefined) throw new ElementError(`${stray} is not an argument. ${didYouMean(stray, known)}`);
  return run.client(args);
}

export async function getClusterAdmins(
  run: Run,
  args: Target & { showHidden?: boolean },
): Promise<{ clusterAdmins: AdminInfo[] }> {
  const { showHidden } = args;
  const { clusterAdmins } = await clientFor(run, args, "showHidden").read("ListClusterAdmins", { showHidden });
  return { clusterAdmins: clusterAdmins.sort((a, b) => a.clusterAdminID - b.clusterAdminID).map(describe) };
}

/** The account that is logged in, also on a cluster whose `GetCurrentClusterAdmin` always names the primary admin. */
export async function getCurrentClusterAdmin(run: Run, args: Target): Promise<AdminInfo> {
  const client = clientFor(run, args);
  const { username } = client.login;
  const told = (await client.read("GetCurrentClusterAdmin", {}).catch(ignoreRefusal))?.clusterAdmin;
  if (told && (told.clusterAdminID !== PRIMARY_ID || fold(told.username) === fold(username))) return describe(told);
  const own = await (await Admins.load(client, new AdminList())).own.find();
  if (own) return describe(own);
  throw new ElementError(
    `${client.connection.endpoint.address} does not say which admin ${quote(username)} logs in as.`,
  );
}

export async function getLoginBanner(run: Run, args: Target): Promise<Banner> {
  return (await clientFor(run, args).read("GetLoginBanner", {})).loginBanner;
}
