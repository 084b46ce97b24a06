import { ElementError, isRefusal } from "../../client/errors";
import type { Admin } from "../../client/objects";
import { quote } from "../../util/quote";
import type { Admins } from "./admins";

/** Removes an account that the list shows, unless it is the provider's own. */
export async function removeAdmin(admins: Admins, admin: Admin): Promise<void> {
  const { client, list } = admins;
  await admins.own.guardAdmin(admin);
  const isGone = async (): Promise<boolean> => {
    await admins.reload();
    return !list.findCurrent(admin);
  };
  const result = await client.withRetries(async (isRetry) => {
    // The call is never repeated blindly. If the first attempt worked, the ID may be someone else's by now.
    if (isRetry && (await isGone())) return undefined;
    return client
      .callOnce("RemoveClusterAdmin", { clusterAdminID: admin.clusterAdminID })
      .catch(async (error: unknown) => {
        if (isRefusal(error) && (await isGone())) return undefined;
        throw error;
      });
  });
  list.drop(admin);
  if (await (result?.unusedParameters ? isGone() : admins.verifier.verify(["removal"], isGone))) return;
  throw new ElementError(`${admins.address} accepted the removal of ${quote(admin.username)}, but still lists it.`);
}
