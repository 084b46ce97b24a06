import { ElementError } from "../../client/errors";
import type { Admin, AdminChanges } from "../../client/objects";
import { withoutUndefined } from "../../util/json";
import { quote } from "../../util/quote";
import { sameAccess } from "./access";
import type { Admins } from "./admins";
import { sameAttributes } from "./attributes";
import { PRIMARY_ID, primaryAccessRefusal } from "./builtIn";
import { confirmPassword, type Grant, hasGrant, mismatchError, risksOf } from "./confirm";

export interface Progress {
  /** Called once all guards have passed, just before the write. */
  beforeWrite(): void;
  /** Called after the write with the account, and again when more is known of it. */
  record(admin: Admin): void;
}

export function noLongerThere(admins: Admins, known: Pick<Admin, "clusterAdminID" | "username">): ElementError {
  return new ElementError(
    `ID ${known.clusterAdminID} on ${admins.address} is no longer ${quote(known.username)}, so nothing was changed. Run ${admins.wording.repair}.`,
  );
}

/** Resolves to the parameters that the cluster had no use for, if there are any. */
async function send(admins: Admins, admin: Admin, changes: AdminChanges): Promise<string[] | undefined> {
  const { client } = admins;
  const { password } = changes;
  const params = { clusterAdminID: admin.clusterAdminID, ...changes };
  if (password !== undefined && admin.clusterAdminID === admins.own.local?.clusterAdminID) {
    return client.changeOwnPassword({ ...params, password });
  }
  const { unusedParameters } = await client.withRetries(async (isRetry) => {
    if (isRetry) {
      await admins.reload();
      if (!admins.list.findCurrent(admin)) throw noLongerThere(admins, admin);
    }
    return client.callOnce("ModifyClusterAdmin", params);
  });
  return unusedParameters;
}

/** Brings an account to `wanted`. It sends only what differs, and the password if one is given. */
export async function modifyAdmin(
  admins: Admins,
  admin: Admin,
  wanted: Grant & { password?: string },
  progress: Progress,
): Promise<void> {
  const { password } = wanted;
  const grant: Partial<Grant> = withoutUndefined({
    access: sameAccess(admin.access, wanted.access) ? undefined : wanted.access,
    attributes: sameAttributes(admin.attributes, wanted.attributes) ? undefined : wanted.attributes,
  });
  const changesGrant = Object.keys(grant).length > 0;
  if (!changesGrant && password === undefined) return;
  if (grant.access && admin.clusterAdminID === PRIMARY_ID)
    throw new ElementError(primaryAccessRefusal(admins.wording, admin));
  await admins.own.guardAdmin(admin, wanted.access);

  progress.beforeWrite();
  const unused = await (grant.access
    ? admins.inEitherSpelling(grant.access, (access) => send(admins, admin, { ...grant, access, password }))
    : send(admins, admin, { ...grant, password }));
  const expected = { ...admin, ...grant };
  admins.list.put(expected);
  progress.record(expected);

  if (changesGrant) {
    const readBack = async (): Promise<boolean> => {
      await admins.reload();
      const live = admins.list.findCurrent(admin);
      if (live) progress.record(live);
      return hasGrant(live, wanted);
    };
    const worked = await (unused ? readBack() : admins.verifier.verify(risksOf(wanted, admin), readBack));
    if (!worked) throw mismatchError(admins, expected);
  }
  if (password !== undefined && unused?.includes("password")) await confirmPassword(admins, admin.username, password);
}
