// Whether a write to an admin did what was asked, and what to say if it did not.
import { ElementError } from "../../client/errors";
import type { Admin } from "../../client/objects";
import { quote, quoteAll } from "../../util/quote";
import { isDocumented, sameAccess } from "./access";
import type { Admins } from "./admins";
import { droppedKeys, sameAttributes } from "./attributes";

export type Grant = Pick<Admin, "access" | "attributes">;

export const hasGrant = (admin: Admin | undefined, wanted: Grant): boolean =>
  admin !== undefined && sameAccess(admin.access, wanted.access) && sameAttributes(admin.attributes, wanted.attributes);

/** The ways in which a cluster might get this write wrong, even if it gets other writes right. */
export function risksOf(wanted: Grant, before?: Grant): string[] {
  const dropped = droppedKeys(before?.attributes ?? {}, wanted.attributes);
  return [
    wanted.access.length > 0 ? "grant" : "no access",
    ...wanted.access.filter((type) => !isDocumented(type)).map((type) => `access ${type}`),
    ...dropped.map((path) => (path.length > 1 ? "dropped inner key" : "dropped key")),
  ];
}

/** The error for a write that the cluster accepted, when the account in the list is not as the write asked. */
export function mismatchError(admins: Admins, wanted: Admin): ElementError {
  const live = admins.list.findById(wanted.clusterAdminID);
  const accepted = `${admins.address} accepted the change to ${quote(wanted.username)}, but`;
  if (!live) return new ElementError(`${accepted} does not list the account. Run ${admins.wording.repair}.`);
  if (!sameAccess(live.access, wanted.access)) {
    return new ElementError(
      `${accepted} its access is now [${quoteAll(live.access)}]. Declare access as the cluster keeps it.`,
    );
  }
  const kept = droppedKeys(live.attributes, wanted.attributes).map((path) => path.map(quote).join("."));
  if (kept.length === 0) return new ElementError(`${accepted} stores other attributes than those that were sent.`);
  return new ElementError(
    `${accepted} it merges attributes, so ${kept.join(", ")} cannot be removed. Declare what it keeps. Or delete the account and make it again, which gives it a new ID and the declared password: ${admins.wording.replaceDeletingFirst}.`,
  );
}

/** Fails unless the account can log in with the password that the cluster has just accepted. */
export async function confirmPassword(admins: Admins, username: string, password: string): Promise<void> {
  if (await admins.client.accepts({ username, password })) return;
  throw new ElementError(
    `${admins.address} accepted the call for ${quote(username)}, but ignored the password, and the account cannot log in with it. The API version in use may be too old: leave ${admins.wording.field("apiVersion")} out, or raise it.`,
  );
}
