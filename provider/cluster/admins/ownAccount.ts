import type { ElementClient } from "../../client/client";
import { ElementError, ignoreRefusal, quote } from "../../client/errors";
import type { Admin, LdapSettings } from "../../client/methods";
import { managesAdmins } from "./access";
import { PRIMARY_ID, type AdminList } from "./adminList";

const ANOTHER_ACCOUNT = "To do this, have the provider log in as another admin.";

/** Finds the account that the provider is logged in as, and refuses what would lock it out. */
export class OwnAccount {
  private throughLdap?: Promise<Admin | undefined>;

  constructor(
    private readonly client: ElementClient,
    private readonly list: AdminList,
  ) {}

  /** The provider's account, unless it logs in through LDAP. `GetCurrentClusterAdmin` may name the primary admin. */
  get local(): Admin | undefined {
    const { username } = this.client.login;
    const locals = this.list.alike(username).filter(({ authMethod }) => authMethod === "Cluster");
    return locals.find((admin) => admin.username === username) ?? locals[0];
  }

  /** The one account that keeps the provider's rights. Nothing, when the cluster will not say which it is. */
  async find(): Promise<Admin | undefined> {
    return this.local ?? (this.throughLdap ??= this.findThroughLdap());
  }

  /** Refuses to leave the provider's account with `access`, or to remove it when that is not given. */
  async guard(admin: Admin, access?: string[]): Promise<void> {
    if (!managesAdmins(admin.access) || (access && managesAdmins(access))) return;
    if (admin.authMethod !== "Ldap" && admin.clusterAdminID !== this.local?.clusterAdminID) return;
    const own = await this.find();
    if (own && own.clusterAdminID !== admin.clusterAdminID) return;
    const deed = access ? "take the right to manage admins from" : "remove";
    const reason = own ? "the provider logs in with it" : "the provider logs in through LDAP, perhaps with it";
    throw new ElementError(`Refusing to ${deed} ${quote(admin.username)}: ${reason}. ${ANOTHER_ACCOUNT}`);
  }

  /** Refuses LDAP settings under which the provider could not log in, or turning LDAP off when none are given. */
  async guardLdap(settings?: LdapSettings): Promise<void> {
    if (this.local || (settings && (await this.directoryEntry(settings)))) return;
    const { username } = this.client.login;
    const deed = settings ? "apply LDAP settings that failed a test login" : "turn LDAP off";
    throw new ElementError(
      `Refusing to ${deed}: the provider logs in through LDAP, as ${quote(username)}. ${ANOTHER_ACCOUNT}`,
    );
  }

  private async findThroughLdap(): Promise<Admin | undefined> {
    const entry = await this.directoryEntry();
    if (entry) return entry;
    const current = (await this.client.read("GetCurrentClusterAdmin", {}).catch(ignoreRefusal))?.clusterAdmin;
    return current && current.clusterAdminID !== PRIMARY_ID && managesAdmins(current.access) ? current : undefined;
  }

  // The user's own entry comes before the groups', and an old group before a new one: a group that is planted later
  // must not pass for the provider's account and so escape the allowlist.
  private async directoryEntry(ldapConfiguration?: LdapSettings): Promise<Admin | undefined> {
    const { login } = this.client;
    const user = await this.client.read("TestLdapAuthentication", { ...login, ldapConfiguration }).catch(ignoreRefusal);
    if (!user) return undefined;
    const managers = (names: string[]): Admin[] =>
      names
        .flatMap((name) => this.list.alike(name))
        .filter(({ authMethod, access }) => authMethod === "Ldap" && managesAdmins(access))
        .sort((a, b) => a.clusterAdminID - b.clusterAdminID);
    return managers([user.userDN, login.username])[0] ?? managers(user.groups)[0];
  }
}
