import { isRefusal } from "../../provider/client/errors";
import type { Results } from "../../provider/client/methods";
import type { Admin } from "../../provider/client/objects";
import type { Login } from "../../provider/client/transport";
import type { AdminList } from "../../provider/cluster/admins/adminList";
import { quote, quoteAll } from "../../provider/util/quote";
import type { Connector } from "../clusters/connector";
import { asFailure } from "../errors";
import { type CheckResult, failed, ok, skipped, warning } from "./result";

const NAME = "LDAP user";
const NOT_TRIED_AGAIN =
  "The login has failed on another cluster, and more attempts could lock the user out of the directory.";

/** After these errors, the directory has not counted a wrong password against the user. */
const HARMLESS = ["xLDAPUserNotFound", "xLDAPSearchBindFailed", "xLDAPSearchFailed", "xPermissionDenied"];

/** The LDAP admins whose access a directory user gets: the user's own entry, and those of the user's groups. */
export function matchingAdmins(list: AdminList, username: string, user: Results["TestLdapAuthentication"]): Admin[] {
  return list.findLdapAdmins([user.userDN, username, ...user.groups]);
}

/** Tries one user's login on cluster after cluster. Use it for one at a time, so that it can stop at a wrong password. */
export class LdapUserCheck {
  private mayBeWrong = false;

  constructor(private readonly login: Login) {}

  async run(connector: Connector): Promise<CheckResult> {
    if (this.mayBeWrong) return skipped(NAME, NOT_TRIED_AGAIN);
    try {
      return await this.tryLogin(connector);
    } catch (error) {
      const summary = "The login did not work. Check the user's name and password, and the LDAP settings.";
      return failed(NAME, summary, asFailure(error).message);
    } finally {
      connector.close();
    }
  }

  private async tryLogin(connector: Connector): Promise<CheckResult> {
    const cluster = await connector.cluster();
    const { ldapConfiguration } = await cluster.client.read("GetLdapConfiguration", {});
    if (!ldapConfiguration.enabled) return warning(NAME, "LDAP is off, so no LDAP user can log in.");
    const { list } = await cluster.admins();
    const user = await cluster.client.callOnce("TestLdapAuthentication", this.login).catch((error: unknown) => {
      this.mayBeWrong = !isRefusal(error) || !HARMLESS.includes(error.errorName);
      throw error;
    });

    const admins = matchingAdmins(list, this.login.username, user);
    const who = `The directory accepts ${quote(this.login.username)} as ${quote(user.userDN)}`;
    if (admins.length === 0) {
      const groups = `The user's groups are ${quoteAll(user.groups) || "none"}.`;
      const result = "but no admin matches, so the user cannot log in.";
      return warning(NAME, `The directory accepts the user, ${result}`, `${who}, ${result} ${groups}`);
    }
    const matches = admins.map(
      ({ username, clusterAdminID, access }) =>
        `${quote(username)} (ID ${clusterAdminID}) gives ${quoteAll(access) || "no access"}`,
    );
    const details = `${who}. The admin ${matches.join(". The admin ")}.`;
    return ok(NAME, "The directory accepts the user, and an admin matches.", details);
  }
}
