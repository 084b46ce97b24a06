import { ElementError, isRefusal, quote } from "../../client/errors";
import type { Admin } from "../../client/methods";
import type { Admins } from "./admins";

/** Removes an account that the list shows, unless it is the provider's own. */
export async function removeAdmin(admins: Admins, admin: Admin): Promise<void> {
  const { client, list } = admins;
  await admins.own.guard(admin);
  const isGone = async (): Promise<boolean> => {
    await admins.reload();
    return !list.still(admin);
  };
  await client.withRetries(async (unsure) => {
    // Never resent blindly: if the first attempt worked, the ID may be someone else's by now.
    if (unsure && (await isGone())) return;
    try {
      await client.callOnce("RemoveClusterAdmin", { clusterAdminID: admin.clusterAdminID });
    } catch (error) {
      if (!isRefusal(error) || !(await isGone())) throw error;
    }
  });
  list.drop(admin);
  if (await admins.verifier.held(["removal"], isGone)) return;
  throw new ElementError(`${admins.address} accepted the removal of ${quote(admin.username)}, but still lists it.`);
}
