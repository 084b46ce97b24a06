// The accounts that Element makes for itself.
import type { Admin } from "../../client/objects";
import type { Wording } from "../../client/wording";
import { quote } from "../../util/quote";

/** The ID of the admin that is made with the cluster. It cannot be removed, and its access cannot be changed. */
export const PRIMARY_ID = 1;

export const primaryAccessRefusal = (
  { assign }: Wording,
  { username, access }: Pick<Admin, "username" | "access">,
): string =>
  `${quote(username)} is the primary admin, whose access Element does not let anyone change. Declare ${assign("access", JSON.stringify(access))}.`;

/** Whether an account is named as Element's VASA admin is. Only the cluster's unique ID tells whether it is that one. */
export const resemblesVasaAdmin = ({ username, authMethod }: Admin): boolean =>
  authMethod === "Cluster" && /^vasa_admin_[0-9a-z]+$/.test(username);

/** Whether an account is the one through which Element serves VMware's storage API. */
export const isVasaAdmin = ({ username, authMethod }: Admin, uniqueId: string | undefined): boolean =>
  uniqueId !== undefined && authMethod === "Cluster" && username === `vasa_admin_${uniqueId}`;
