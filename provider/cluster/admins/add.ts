import { ElementError, IgnoredParametersError, isRefusal, quote } from "../../client/errors";
import type { Admin } from "../../client/methods";
import type { Admins } from "./admins";
import { hasGrant, shortfall, traitsOf } from "./confirm";

export type NewAdmin = Omit<Admin, "clusterAdminID"> & { password?: string };

function taken({ address }: Admins, { username, clusterAdminID }: Admin): ElementError {
  return new ElementError(
    `${address} already has an admin ${quote(username)} (ID ${clusterAdminID}), which was left alone. ` +
      `To adopt it, as after an interrupted run, add the option { import: "${clusterAdminID}" }. ` +
      "If you renamed this resource, give it the aliases option. If you are replacing it, set deleteBeforeReplace.",
  );
}

async function send(admins: Admins, wanted: NewAdmin): Promise<number | undefined> {
  const { username, attributes, authMethod, password } = wanted;
  const { clusterAdminID } = await admins.inEitherSpelling(wanted.access, (access) => {
    const params = { username, access, attributes, acceptEula: true } as const;
    if (password !== undefined) return admins.client.callOnce("AddClusterAdmin", { ...params, password });
    return admins.client.callOnce(authMethod === "Ldap" ? "AddLdapClusterAdmin" : "AddIdpClusterAdmin", params);
  });
  return clusterAdminID ?? undefined;
}

/** One attempt to get an account onto the cluster, through lost replies and passing errors. */
class Addition {
  private readonly before: Set<string>;
  /** Whether some request may have made the account without our hearing of it. */
  private unsure = false;

  constructor(
    private readonly admins: Admins,
    private readonly wanted: NewAdmin,
  ) {
    this.before = new Set(admins.list.alike(wanted.username).map(({ username }) => username));
  }

  /** Resolves to the account, and to whether a listing showed it. */
  async run(record: (admin: Admin) => void): Promise<{ admin: Admin; listed: boolean }> {
    try {
      return await this.admins.client.withRetries(() => this.attempt());
    } catch (error) {
      if (!(error instanceof ElementError) || !this.unsure) throw error;
      const admin = await this.landed().catch(() => "unknown" as const);
      if (admin === "unknown") {
        const { username } = this.wanted;
        throw new ElementError(
          `${error.message} The account ${quote(username)} may have been made. If the next run finds it there, adopt it with the option { import: ${quote(username)} }.`,
        );
      }
      if (!admin) throw error;
      record(admin);
      if (error instanceof IgnoredParametersError) throw error;
      return { admin, listed: true };
    }
  }

  private async attempt(): Promise<{ admin: Admin; listed: boolean }> {
    const { admins, wanted } = this;
    const landed = this.unsure && (await this.landed());
    if (landed) return { admin: landed, listed: true };

    const clusterAdminID = await send(admins, wanted).catch(async (error: unknown) => {
      if (isRefusal(error)) throw await this.explain(error);
      this.unsure = true;
      throw error;
    });
    if (clusterAdminID !== undefined) {
      const { username, access, attributes, authMethod } = wanted;
      const admin = { clusterAdminID, username, access, attributes, authMethod };
      admins.list.put(admin);
      return { admin, listed: false };
    }
    this.unsure = true;
    const admin = await this.newcomer();
    if (admin) return { admin, listed: true };
    throw new ElementError(`${admins.address} accepted the admin ${quote(wanted.username)}, but does not list it.`);
  }

  // No source gives the error name for a duplicate, so a listing decides.
  private async explain(refusal: ElementError): Promise<ElementError> {
    const { admins, wanted } = this;
    await admins.reload();
    const existing = admins.list.named(wanted.username);
    if (existing) return taken(admins, existing);
    const [alike] = admins.list.alike(wanted.username);
    if (alike) return new ElementError(`${refusal.message} If it ignores case: ${taken(admins, alike).message}`);
    if (wanted.authMethod !== "Ldap") return refusal;
    return new ElementError(
      `${refusal.message} LDAP must be on first: make this resource depend on LdapAuthentication.`,
    );
  }

  private async newcomer(): Promise<Admin | undefined> {
    const { username, authMethod } = this.wanted;
    await this.admins.reload();
    const fresh = this.admins.list
      .alike(username)
      .filter((admin) => !this.before.has(admin.username) && admin.authMethod === authMethod);
    return fresh.find((admin) => admin.username === username) ?? fresh[0];
  }

  // Someone else may have made an account of this name since the run's listing. Ours takes our password.
  private async landed(): Promise<Admin | undefined> {
    const { username, password } = this.wanted;
    const admin = await this.newcomer();
    if (!admin) return undefined;
    const ours =
      password === undefined ? hasGrant(admin, this.wanted) : await this.admins.client.accepts({ username, password });
    return ours ? admin : undefined;
  }
}

/** Adds an account and resolves to it as the cluster stores it. `record` hears of it as soon as it exists. */
export async function addAdmin(admins: Admins, wanted: NewAdmin, record: (admin: Admin) => void): Promise<Admin> {
  const { list } = admins;
  const existing = list.named(wanted.username);
  if (existing) throw taken(admins, existing);

  const { admin, listed } = await new Addition(admins, wanted).run(record);
  record(admin);
  const lowered = wanted.username.toLowerCase();
  const traits = [...traitsOf(wanted), ...(lowered === wanted.username ? [] : ["capital letters"])];
  const inspect = async (): Promise<boolean> => {
    if (!listed) await admins.reload();
    const live = list.withId(admin.clusterAdminID);
    if (live) record(live);
    if (live && live.username !== wanted.username && !listed) admins.lowersNames = true;
    return hasGrant(live, wanted);
  };
  if (!(await (listed ? inspect() : admins.verifier.held(traits, inspect)))) {
    throw shortfall(admins, { ...wanted, clusterAdminID: admin.clusterAdminID });
  }

  const live = list.withId(admin.clusterAdminID) ?? admin;
  const stored = admins.lowersNames && live === admin && !listed ? { ...admin, username: lowered } : live;
  list.put(stored);
  return stored;
}
