import type { ElementClient } from "../../provider/client/client";
import { ElementError, isDenial } from "../../provider/client/errors";
import type { Admin } from "../../provider/client/objects";
import { isIdpAdministrator, managesAdmins } from "../../provider/cluster/admins/access";
import { AdminList } from "../../provider/cluster/admins/adminList";
import {
  findElementsOwn,
  PRIMARY_ID,
  resemblesPairingAdmin,
  resemblesVasaAdmin,
} from "../../provider/cluster/admins/builtIn";
import { OwnAccount } from "../../provider/cluster/admins/ownAccount";
import { parseEvents } from "../../provider/cluster/eventLog";
import { quote } from "../../provider/util/quote";
import { asFailure } from "../errors";
import { matchingAdmins } from "./ldapUser";
import { type Replies, resultOf } from "./replies";
import { type CheckResult, failed, ok, skipped, warning } from "./result";

export interface Accounts {
  all: Admin[];
  elementsOwn: Admin[];
  own?: Admin;
  /** The access of the provider's login. Through LDAP it is that of the user and of all the user's groups. */
  access?: string[];
}

/** An account that the cluster fails to confirm does not count. */
async function readElementsOwn(client: ElementClient, replies: Replies, admins: Admin[]): Promise<Admin[]> {
  const uniqueId = resultOf(replies.GetClusterInfo)?.clusterInfo.uniqueID;
  const { calls } = parseEvents(resultOf(replies.ListEvents)?.events ?? []);
  return resultOf(await findElementsOwn(client, { admins, uniqueId, calls }).catch(asFailure)) ?? [];
}

export async function readAccounts(client: ElementClient, replies: Replies): Promise<Accounts | undefined> {
  const listing = resultOf(replies.ListClusterAdmins);
  if (!listing) return undefined;
  const list = AdminList.of(listing.clusterAdmins);
  const account = new OwnAccount(client, list);
  const all = list.all();
  const listed = { all, elementsOwn: await readElementsOwn(client, replies, all) };
  if (account.local) return { ...listed, own: account.local, access: account.local.access };

  const user = resultOf(await client.read("TestLdapAuthentication", client.login).catch(asFailure));
  if (!user) return listed;
  const entries = matchingAdmins(list, client.login.username, user);
  return { ...listed, own: account.findLdapManager(user), access: entries.flatMap((entry) => entry.access) };
}

/** `isAllowed` is `undefined` when the cluster's replies do not tell. */
function checkRight(subject: string, isAllowed: boolean | undefined, ifDenied: string, make = warning): CheckResult {
  const name = `access for ${subject}`;
  if (isAllowed === undefined) return skipped(name, "The cluster's replies do not tell.");
  return isAllowed ? ok(name, "This account has it.") : make(name, ifDenied);
}

function wasAllowed(outcome: object | undefined): boolean | undefined {
  if (isDenial(outcome)) return false;
  return outcome === undefined || outcome instanceof ElementError ? undefined : true;
}

export function checkAccess(replies: Replies, accounts: Accounts | undefined): CheckResult[] {
  const mayList = wasAllowed(replies.ListClusterAdmins);
  const access = accounts?.access;
  const mayManage = access ? managesAdmins(access) : mayList;
  const isAdministrator = mayList === false ? false : access?.includes("administrator");
  const lacksAdmins = "This account lacks it. Give it the access clusterAdmins or administrator.";
  const lacksAdministrator = "This account lacks it. Give it the access administrator if you use this.";
  return [
    ...["ClusterAdmin", "ClusterAdminAllowlist", "LdapAuthentication"].map((kind) =>
      checkRight(kind, mayManage, lacksAdmins, failed),
    ),
    ...["LoginBanner", "IdpAuthentication", "endSessions"].map((kind) =>
      checkRight(kind, isAdministrator, lacksAdministrator),
    ),
    checkRight(
      "the event log",
      wasAllowed(replies.ListEvents),
      "This account lacks it, so drift will have no author, and an AccessMonitor will fail. Give it the access read or reporting.",
    ),
    checkRight(
      "the cluster's UUID",
      wasAllowed(replies.GetClusterInfo),
      "This account lacks it, so clusters are told apart only by address and certificate. Give it the access reporting.",
    ),
  ];
}

/** Adds the account's name to a result's details, because its summary must hold none. */
const naming = ({ username, clusterAdminID }: Admin, result: CheckResult): CheckResult => ({
  ...result,
  details: `It is ${quote(username)} (ID ${clusterAdminID}). ${result.summary}`,
});

const SUMMARIES = {
  primary: "Nobody can remove it or change its access. Only its password can be managed.",
  own: "The provider refuses to remove it, or to take away its right to manage admins.",
  ownIsUnknown: "The cluster does not say which LDAP admin this login uses. Give the provider a local account.",
  ownIsPrimary:
    "The provider logs in as the primary admin. Give it an account of its own, so that the event log tells it from people.",
  vasa: "Element manages its VASA admin. An import leaves it out, and an allowlist needs no entry for it.",
  falseVasa:
    "An account is named like Element's VASA admin, but is not this cluster's, or a user added it. Find out who made it.",
  maybeVasa: "An account may be Element's VASA admin. With the access reporting, the provider can tell.",
  pairing:
    "Element manages the logins of paired clusters. An import leaves them out, and an allowlist needs no entries for them.",
  falsePairing:
    "An account is named like a paired cluster's login, but a user added it, or the cluster does not show a pair for each such name. Find out who made it.",
};

function checkOwnAccount({ own }: Accounts): CheckResult {
  const name = "the provider's account";
  if (!own) return warning(name, SUMMARIES.ownIsUnknown);
  if (own.clusterAdminID === PRIMARY_ID) return naming(own, warning(name, SUMMARIES.ownIsPrimary));
  return naming(own, ok(name, SUMMARIES.own));
}

function checkVasaAdmin({ all, elementsOwn }: Accounts, uniqueId: string | undefined): CheckResult {
  const name = "Element's own admin";
  const real = elementsOwn.find(resemblesVasaAdmin);
  const lookalike = all.find((admin) => admin !== real && resemblesVasaAdmin(admin));
  if (lookalike) return naming(lookalike, warning(name, uniqueId ? SUMMARIES.falseVasa : SUMMARIES.maybeVasa));
  return real ? naming(real, ok(name, SUMMARIES.vasa)) : ok(name, "The cluster lists no VASA admin.");
}

/** A result for each account that is named as a paired cluster's login is. */
function checkPairingAdmins({ all, elementsOwn }: Accounts): CheckResult[] {
  const name = "a paired cluster's login";
  return all
    .filter(resemblesPairingAdmin)
    .map((admin) =>
      naming(admin, elementsOwn.includes(admin) ? ok(name, SUMMARIES.pairing) : warning(name, SUMMARIES.falsePairing)),
    );
}

export function checkAccounts(replies: Replies, accounts: Accounts | undefined): CheckResult[] {
  if (!accounts) return [skipped("accounts", "The admins could not be listed.")];
  const primary = accounts.all.filter(({ clusterAdminID }) => clusterAdminID === PRIMARY_ID);
  return [
    ...primary.map((admin) => naming(admin, ok("the primary admin", SUMMARIES.primary))),
    checkOwnAccount(accounts),
    checkVasaAdmin(accounts, resultOf(replies.GetClusterInfo)?.clusterInfo.uniqueID),
    ...checkPairingAdmins(accounts),
  ];
}

export function checkSignOn(replies: Replies, accounts: Accounts | undefined): CheckResult {
  const name = "single sign-on";
  const configurations = resultOf(replies.ListIdpConfigurations)?.idpConfigInfos;
  if (!configurations || !accounts) return skipped(name, "The configurations or the admins could not be listed.");
  if (!configurations.some(({ enabled }) => enabled)) return ok(name, "It is off.");
  if (accounts.all.some(isIdpAdministrator))
    return ok(name, "It is on, and an IdP admin has the access administrator.");
  return warning(
    name,
    "It is on, but no IdP admin has the access administrator, so nobody can manage the cluster through its UI. Add such an admin, or turn it off.",
  );
}
