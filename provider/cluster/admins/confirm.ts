import { ElementError, quote } from "../../client/errors";
import type { Admin } from "../../client/methods";
import { sameJson } from "../../util/json";
import { isDocumented, sameAccess } from "./access";
import type { Admins } from "./admins";
import { droppedKeys } from "./attributes";

export type Grant = Pick<Admin, "access" | "attributes">;

export const hasGrant = (admin: Admin | undefined, wanted: Grant): boolean =>
  admin !== undefined && sameAccess(admin.access, wanted.access) && sameJson(admin.attributes, wanted.attributes);

/** What about a write a cluster might get wrong even though it gets others right. */
export function traitsOf(wanted: Grant, before?: Grant): string[] {
  const drops = droppedKeys(before?.attributes, wanted.attributes);
  return [
    "grant",
    ...wanted.access.filter((type) => !isDocumented(type)).map((type) => `access ${type}`),
    ...drops.map((path) => (path.length > 1 ? "dropped inner key" : "dropped key")),
  ];
}

/** Says how the account in the list falls short of a write that the cluster accepted. */
export function shortfall(admins: Admins, wanted: Admin): ElementError {
  const live = admins.list.withId(wanted.clusterAdminID);
  const lead = `${admins.address} accepted the change to ${quote(wanted.username)}, but`;
  if (!live) return new ElementError(`${lead} does not list the account. Run \`pulumi up --refresh\`.`);
  if (!sameAccess(live.access, wanted.access)) {
    const access = live.access.map(quote).join(", ");
    return new ElementError(`${lead} its access is now [${access}]. Declare access as the cluster keeps it.`);
  }
  const kept = droppedKeys(live.attributes, wanted.attributes).map((path) => quote(path.join(".")));
  if (kept.length === 0) return new ElementError(`${lead} stores other attributes than those sent.`);
  return new ElementError(
    `${lead} it merges attributes, so ${kept.join(", ")} cannot be removed. Declare what it keeps, or make the account anew: set the deleteBeforeReplace option and run \`pulumi up --replace <urn>\`.`,
  );
}
