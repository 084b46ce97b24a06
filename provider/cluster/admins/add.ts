import { ElementError, isRefusal } from "../../client/errors";
import type { Results } from "../../client/methods";
import type { Admin } from "../../client/objects";
import { quote } from "../../util/quote";
import { AlreadyExistsError } from "../errors";
import type { Admins } from "./admins";
import { confirmPassword, hasGrant, mismatchError, risksOf } from "./confirm";

export type NewAdmin = Omit<Admin, "clusterAdminID"> & { password?: string };

/** Hears what is known of the account, so that state can have it if the addition then fails. */
export interface AddProgress {
  /** Called if the addition fails, and the cluster does not tell whether it has made the account. */
  mayExist(): void;
  /** Called as soon as the account exists, and again when more is known of it. The password is left out while it is in doubt. */
  exists(admin: Admin, password: string | undefined): void;
}

interface Added {
  admin: Admin;
  /** Whether `admin` comes from a listing, rather than from what was sent. */
  wasListed: boolean;
  unusedParameters?: string[];
}

function alreadyExists({ address }: Admins, { username, clusterAdminID }: Admin, preface = ""): AlreadyExistsError {
  return new AlreadyExistsError(
    `${preface}${address} already has an admin ${quote(username)} (ID ${clusterAdminID}), which was left alone.`,
    String(clusterAdminID),
  );
}

/** The account that is sure to stand in the way. Whether a local name in another case does is for the cluster to say. */
function findClash({ list }: Admins, username: string): Admin | undefined {
  const admin = list.findByName(username);
  return admin?.username === username ? admin : list.findByName(username, "Ldap");
}

function send(admins: Admins, wanted: NewAdmin): Promise<Results["AddClusterAdmin"]> {
  const { username, attributes, authMethod, password } = wanted;
  return admins.inEitherSpelling(wanted.access, (access) => {
    const params = { username, access, attributes, acceptEula: true } as const;
    if (password !== undefined) return admins.client.callOnce("AddClusterAdmin", { ...params, password });
    return admins.client.callOnce(authMethod === "Ldap" ? "AddLdapClusterAdmin" : "AddIdpClusterAdmin", params);
  });
}

/** Gets one account onto the cluster, through lost replies and transient errors. */
class Addition {
  private readonly namesBefore: Set<string>;
  /** Whether some request may have made the account without our hearing of it. */
  private mayExist = false;

  constructor(
    private readonly admins: Admins,
    private readonly wanted: NewAdmin,
  ) {
    this.namesBefore = new Set(admins.list.findSimilar(wanted.username).map(({ username }) => username));
  }

  async run(progress?: AddProgress): Promise<Added> {
    try {
      return await this.admins.client.withRetries(() => this.attempt());
    } catch (error) {
      if (!(error instanceof ElementError) || !this.mayExist) throw error;
      const admin = await this.findOurs().catch(() => {
        progress?.mayExist();
        const { apply, program } = this.admins.wording;
        const next = progress
          ? ` The next ${apply} finishes it, or removes it if the ${program} no longer has it.`
          : "";
        throw new ElementError(
          `${error.message} The account ${quote(this.wanted.username)} may have been made.${next}`,
        );
      });
      if (!admin) throw error;
      return { admin, wasListed: true };
    }
  }

  private async attempt(): Promise<Added> {
    const { admins, wanted } = this;
    const ours = this.mayExist && (await this.findOurs());
    if (ours) return { admin: ours, wasListed: true };

    const { clusterAdminID, unusedParameters } = await send(admins, wanted).catch(async (error: unknown) => {
      if (isRefusal(error)) throw await this.explain(error);
      this.mayExist = true;
      throw error;
    });
    if (clusterAdminID != null) {
      const { username, access, attributes, authMethod } = wanted;
      const admin = { clusterAdminID, username, access, attributes, authMethod };
      admins.list.put(admin);
      return { admin, wasListed: false, unusedParameters };
    }
    this.mayExist = true;
    const admin = await this.findNewAccount();
    if (admin) return { admin, wasListed: true, unusedParameters };
    throw new ElementError(`${admins.address} accepted the admin ${quote(wanted.username)}, but does not list it.`);
  }

  // No source gives the name of the error for a duplicate, so a listing decides.
  private async explain(refusal: ElementError): Promise<ElementError> {
    const { admins, wanted } = this;
    await admins.reload();
    const clash = findClash(admins, wanted.username);
    if (clash) return alreadyExists(admins, clash);
    const [similar] = admins.list.findSimilar(wanted.username);
    if (similar) return alreadyExists(admins, similar, `${refusal.message} The likely reason is that `);
    if (wanted.authMethod !== "Ldap") return refusal;
    return new ElementError(
      `${refusal.message} LDAP must be on first: make this resource depend on ${admins.wording.kind("LdapAuthentication")}.`,
    );
  }

  /** The account of this name that has appeared since the addition began. The cluster may have respelt the name. */
  private async findNewAccount(): Promise<Admin | undefined> {
    const { username, authMethod } = this.wanted;
    await this.admins.reload();
    const newAccounts = this.admins.list
      .findSimilar(username)
      .filter((admin) => !this.namesBefore.has(admin.username) && admin.authMethod === authMethod);
    const exact = newAccounts.find((admin) => admin.username === username);
    if (exact || authMethod === "Ldap") return exact ?? newAccounts[0];
    return newAccounts.find((admin) => admin.username === username.toLowerCase());
  }

  // Someone else may have made an account of this name meanwhile. Ours takes our password, or has our grant.
  private async findOurs(): Promise<Admin | undefined> {
    const { username, password } = this.wanted;
    const admin = await this.findNewAccount();
    if (!admin) return undefined;
    const isOurs =
      password === undefined ? hasGrant(admin, this.wanted) : await this.admins.client.accepts({ username, password });
    return isOurs ? admin : undefined;
  }
}

/**
 * Until a listing shows an account, the cluster may have its name as it was sent or in lower case. A read tries the declared
 * name anyway, so this gives the other one, unless another account has that.
 */
function asPerhapsStored({ list }: Admins, admin: Admin): Admin {
  const lowerCase = admin.username.toLowerCase();
  const isTaken = list.findSimilar(lowerCase).some(({ username }) => username === lowerCase);
  return isTaken ? admin : { ...admin, username: lowerCase };
}

/** Checks an account that no listing has shown yet, and resolves to it as the cluster stores it. */
async function verifyUnlisted(admins: Admins, { admin, unusedParameters }: Added): Promise<Admin> {
  const { list, lowerCaseMethods } = admins;
  const { username, authMethod, clusterAdminID } = admin;
  const lowerCase = username.toLowerCase();

  const readBack = async (): Promise<boolean> => {
    await admins.reload();
    const live = list.findById(clusterAdminID);
    if (live?.username === lowerCase && lowerCase !== username) lowerCaseMethods.add(authMethod);
    return hasGrant(live, admin);
  };
  const risks = [...risksOf(admin), ...(lowerCase === username ? [] : [`capital letters for ${authMethod}`])];
  await (unusedParameters ? readBack() : admins.verifier.verify(risks, readBack));

  const current = list.findById(clusterAdminID);
  if (!current) throw mismatchError(admins, admin);
  const wasReadBack = current !== admin;
  if (wasReadBack || !lowerCaseMethods.has(authMethod)) return current;
  const stored = { ...admin, username: lowerCase };
  list.put(stored);
  return stored;
}

/** Adds an account, and resolves to it as the cluster stores it. */
export async function addAdmin(admins: Admins, wanted: NewAdmin, progress?: AddProgress): Promise<Admin> {
  // Another provider process may have removed the account since this one listed it.
  if (findClash(admins, wanted.username)) await admins.reload();
  const clash = findClash(admins, wanted.username);
  if (clash) throw alreadyExists(admins, clash);

  const added = await new Addition(admins, wanted).run(progress);
  admins.list.addedIds.add(added.admin.clusterAdminID);
  const doubtfulPassword = added.unusedParameters?.includes("password") ? wanted.password : undefined;
  const surePassword = doubtfulPassword === undefined ? wanted.password : undefined;
  progress?.exists(added.wasListed ? added.admin : asPerhapsStored(admins, added.admin), surePassword);

  const admin = added.wasListed ? added.admin : await verifyUnlisted(admins, added);
  progress?.exists(admin, surePassword);
  if (!hasGrant(admin, wanted)) throw mismatchError(admins, { ...wanted, clusterAdminID: admin.clusterAdminID });
  if (doubtfulPassword !== undefined) await confirmPassword(admins, admin.username, doubtfulPassword);
  return admin;
}
