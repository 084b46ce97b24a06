// While single sign-on is on, only IdP admins can use the UI. Without one that is an administrator, nobody could manage
// the cluster there. That is a rule about the cluster, and every resource that could break it goes through this file.
import { ElementError, ignoreDenial } from "../client/errors";
import type { Admin } from "../client/objects";
import { isIdpAdministrator } from "../cluster/admins/access";
import type { Admins } from "../cluster/admins/admins";
import type { Context } from "../schema/context";
import type { ObjectName } from "../schema/objects";
import { quote } from "../util/quote";

export const SIGN_ON_KIND = "IdpAuthentication";
export const SIGN_ON: ObjectName = { label: "the single sign-on" };
/** The trait of a declaration that has sign-on on. */
export const ENABLED = "enabled";

const LEAST_KEY_BITS = 2048;

/** Why single sign-on will not work with a cluster certificate whose key has this size. */
export function shortKeyProblem(bits: number | undefined): string | undefined {
  if (bits === undefined || bits >= LEAST_KEY_BITS) return undefined;
  return `The cluster's certificate has a key of ${bits} bits, and Element needs at least ${LEAST_KEY_BITS} for single sign-on. Replace the certificate before you turn that on.`;
}

type AnyContext = Pick<Context<unknown>, "cluster" | "hasTrait">;

async function hasIdpAdministrator(admins: Admins): Promise<boolean> {
  const { list } = admins;
  const isListed = (): boolean =>
    list.all().some((admin) => isIdpAdministrator(admin) && !list.leavingIds.has(admin.clusterAdminID));
  if (isListed()) return true;
  // Another provider process may have added one since this one listed them.
  await admins.reload();
  return isListed();
}

export async function guardTurningOn({ cluster }: AnyContext): Promise<void> {
  const keyProblem = shortKeyProblem(cluster.client.keyBits);
  if (keyProblem !== undefined)
    throw new ElementError(`Refusing to turn single sign-on on at ${cluster.address}. ${keyProblem}`);
  if (await hasIdpAdministrator(await cluster.admins())) return;
  const { kind, field } = cluster.wording;
  throw new ElementError(
    `Refusing to turn single sign-on on: no IdP admin on ${cluster.address} has the access administrator, so nobody could manage the cluster through its UI. Declare such a ${kind("ClusterAdmin")} with the ${field("authMethod")} "Idp", and make this resource depend on it.`,
  );
}

/** The answer is `undefined` if the provider's account may not ask. */
async function isSignOnEnabled({ client }: Admins): Promise<boolean | undefined> {
  const listing = await client.read("ListIdpConfigurations", {}).catch(ignoreDenial);
  return listing?.idpConfigInfos.some(({ enabled }) => enabled);
}

async function guardLast({ cluster, hasTrait }: AnyContext, admins: Admins, admin: Admin): Promise<void> {
  const last = `${quote(admin.username)} is the last IdP admin on ${cluster.address} that has the access administrator`;
  // This comes before the cluster's answer, because the same run may be about to turn sign-on on.
  if (hasTrait(SIGN_ON_KIND, SIGN_ON, ENABLED)) {
    throw new ElementError(
      `Refusing to go on: ${last}, and the ${cluster.wording.program} keeps single sign-on on, so nobody could manage the cluster through its UI. Declare another such admin, or set ${cluster.wording.assign("enabled", "false")}.`,
    );
  }
  const isEnabled = await isSignOnEnabled(admins);
  if (isEnabled === undefined) {
    throw new ElementError(
      `Refusing to go on: ${last}, and the provider may not ask whether single sign-on is on. Give its account the access administrator, or first make another such admin.`,
    );
  }
  if (isEnabled) {
    throw new ElementError(
      `Refusing to go on: ${last}, and single sign-on is on, so nobody could manage the cluster through its UI. First make another such admin, or turn sign-on off. If this run did that meanwhile, run it again.`,
    );
  }
}

/**
 * Runs a write that leaves an account with `access`, which is empty for a removal. If that takes the last IdP administrator
 * away, it refuses unless sign-on is known to be off.
 */
export async function keepingSignOnUsable(
  context: AnyContext,
  admin: Admin,
  access: string[],
  write: () => Promise<void>,
): Promise<void> {
  if (!isIdpAdministrator(admin) || isIdpAdministrator({ ...admin, access })) return write();
  const admins = await context.cluster.admins();
  // Two such writes may run at the same time. Neither may rely on the account that the other is taking away.
  admins.list.leavingIds.add(admin.clusterAdminID);
  try {
    if (!(await hasIdpAdministrator(admins))) await guardLast(context, admins, admin);
    await write();
  } finally {
    admins.list.leavingIds.delete(admin.clusterAdminID);
  }
}
