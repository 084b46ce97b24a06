import type { ElementClient } from "../../client/client";
import { ElementError, ignoreRefusal } from "../../client/errors";
import type { Results } from "../../client/methods";
import type { Admin } from "../../client/objects";
import type { Wording } from "../../client/wording";
import { quote } from "../../util/quote";
import { managesAdmins } from "./access";
import type { AdminList } from "./adminList";

export const useAnotherAccount = ({ saveLogin }: Wording): string =>
  `To do this, have the provider log in as another admin.${saveLogin}`;

/** Whether an account would lose the right to manage admins. It is being removed if `access` is not given. */
export const losesAdminRights = (before: string[], access: string[] = []): boolean =>
  managesAdmins(before) && !managesAdmins(access);

export function ownAccountRefusal(
  wording: Wording,
  username: string,
  access?: string[],
  reason = "the provider logs in with it",
): string {
  const action = access ? "take the right to manage admins from" : "remove";
  return `Refusing to ${action} ${quote(username)}: ${reason}. ${useAnotherAccount(wording)}`;
}

const swapCase = (text: string): string =>
  text.replace(/[a-z]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));

/** Finds the account that the provider is logged in as, and refuses to take it away. */
export class OwnAccount {
  private directoryUser?: Promise<Results["TestLdapAuthentication"] | undefined>;
  private caseIsIgnored?: Promise<boolean>;

  constructor(
    private readonly client: ElementClient,
    private readonly list: AdminList,
  ) {}

  /**
   * The provider's account, unless it logs in through LDAP. `GetCurrentClusterAdmin` is no help here: it may name the
   * primary admin, and for an LDAP login it may merge several admins into one.
   */
  get local(): Admin | undefined {
    return this.list.findByName(this.client.login.username, "Cluster");
  }

  /** The one account that keeps the provider's rights. There is none when the cluster will not say which it is. */
  async find(): Promise<Admin | undefined> {
    if (this.local) return this.local;
    const user = await this.findInDirectory();
    return user && this.findLdapManager(user);
  }

  /** The provider's distinguished name and groups, if it logs in through LDAP and the cluster tells. */
  async findInDirectory(): Promise<Results["TestLdapAuthentication"] | undefined> {
    if (this.local) return undefined;
    return (this.directoryUser ??= this.client.read("TestLdapAuthentication", this.client.login).catch(ignoreRefusal));
  }

  /**
   * The LDAP admin through which a directory user may manage admins. The user's own entry comes before the groups, and
   * an old group comes before a new one. So a group that is planted later cannot pass for the provider's account, and
   * cannot escape the allowlist that way.
   */
  findLdapManager({ userDN, groups }: Results["TestLdapAuthentication"]): Admin | undefined {
    const oldestManager = (names: string[]): Admin | undefined =>
      this.list
        .findLdapAdmins(names)
        .filter(({ access }) => managesAdmins(access))
        .sort((a, b) => a.clusterAdminID - b.clusterAdminID)[0];
    return oldestManager([userDN, this.client.login.username]) ?? oldestManager(groups);
  }

  /** Refuses to leave the provider's account with `access`, or to remove the account when `access` is not given. */
  async guardAdmin(admin: Admin, access?: string[]): Promise<void> {
    const mayBeOwn = admin.authMethod === "Ldap" || admin.clusterAdminID === this.local?.clusterAdminID;
    if (!losesAdminRights(admin.access, access) || !mayBeOwn) return;
    const own = await this.find();
    if (own && own.clusterAdminID !== admin.clusterAdminID) return;
    const reason = own ? undefined : "the provider logs in through LDAP, perhaps with it";
    throw new ElementError(ownAccountRefusal(this.client.connection.wording, admin.username, access, reason));
  }

  /**
   * Whether the cluster matches local names without case, as NetApp's SDKs say. The provider makes sure by logging in
   * under its own name in the other case, before it takes two spellings for one account.
   */
  clusterIgnoresCase(): Promise<boolean> {
    const { username, password } = this.client.login;
    if (!this.local) return Promise.resolve(true);
    return (this.caseIsIgnored ??= this.client.accepts({ username: swapCase(username), password }));
  }
}
