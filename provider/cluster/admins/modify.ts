import { ElementError, quote } from "../../client/errors";
import type { Admin, AdminChanges } from "../../client/methods";
import { withoutUndefined, sameJson } from "../../util/json";
import { sameAccess } from "./access";
import type { Admins } from "./admins";
import { type Grant, hasGrant, shortfall, traitsOf } from "./confirm";
import { PRIMARY_ID } from "./adminList";

/** The account, provided that its ID still carries its username. */
export function requireAdmin(admins: Admins, known: Pick<Admin, "clusterAdminID" | "username">): Admin {
  const admin = admins.list.still(known);
  if (admin) return admin;
  throw new ElementError(
    `ID ${known.clusterAdminID} on ${admins.address} is no longer ${quote(known.username)}, so nothing was changed. Run \`pulumi up --refresh\`.`,
  );
}

async function send(admins: Admins, admin: Admin, changes: AdminChanges): Promise<void> {
  const { client } = admins;
  const params = { clusterAdminID: admin.clusterAdminID, ...changes };
  if (changes.password !== undefined && admin.clusterAdminID === admins.own.local?.clusterAdminID) {
    return client.changeOwnPassword({ ...params, password: changes.password });
  }
  await client.withRetries(async (unsure) => {
    if (unsure) {
      await admins.reload();
      requireAdmin(admins, admin);
    }
    await client.callOnce("ModifyClusterAdmin", params);
  });
}

/**
 * Brings an account to `wanted`, sending only what differs and the password if one is given.
 * `record` hears of the account before the write, and again as more is known.
 */
export async function modifyAdmin(
  admins: Admins,
  admin: Admin,
  wanted: Grant & { password?: string },
  record: (admin: Admin) => void,
): Promise<void> {
  const grant: Partial<Grant> = withoutUndefined({
    access: sameAccess(admin.access, wanted.access) ? undefined : wanted.access,
    attributes: sameJson(admin.attributes, wanted.attributes) ? undefined : wanted.attributes,
  });
  const changes = { ...grant, password: wanted.password };
  if (!grant.access && !grant.attributes && wanted.password === undefined) return;
  if (grant.access && admin.clusterAdminID === PRIMARY_ID) {
    throw new ElementError(
      `${quote(admin.username)} is the primary admin, whose access Element does not let anyone change. Declare access: ${JSON.stringify(admin.access)}.`,
    );
  }
  await admins.own.guard(admin, wanted.access);

  record(admin);
  await (grant.access
    ? admins.inEitherSpelling(grant.access, (access) => send(admins, admin, { ...changes, access }))
    : send(admins, admin, changes));
  if (!grant.access && !grant.attributes) return;

  const expected = { ...admin, ...grant };
  admins.list.put(expected);
  record(expected);
  const held = await admins.verifier.held(traitsOf(wanted, admin), async () => {
    await admins.reload();
    const live = admins.list.still(admin);
    if (live) record(live);
    return hasGrant(live, wanted);
  });
  if (!held) throw shortfall(admins, expected);
}
