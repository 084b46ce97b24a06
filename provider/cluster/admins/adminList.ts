import type { Admin } from "../../client/methods";

/** The admin made with the cluster. It cannot be removed, and its access cannot be changed. */
export const PRIMARY_ID = 1;

/** A username less what a cluster might not keep: case, the UI's `LDAP:` prefix, and spaces between a DN's parts. */
export const fold = (username: string): string =>
  username
    .toLowerCase()
    .replace(/^ldap:/, "")
    .replace(/(?<!\\), +/g, ",");

/** One cluster's visible admins as this run knows them: a listing, kept true by the run's own writes. */
export class AdminList {
  loaded = false;
  private readonly byId = new Map<number, Admin>();
  private readonly byName = new Map<string, Admin[]>();
  private readonly journals = new Set<(() => void)[]>();

  all(): Admin[] {
    return [...this.byId.values()].sort((a, b) => a.clusterAdminID - b.clusterAdminID);
  }

  withId(id: number): Admin | undefined {
    return this.byId.get(id);
  }

  /** The accounts whose names fold to the same text. Whether they are one user is up to the cluster. */
  alike(username: string): Admin[] {
    return this.byName.get(fold(username)) ?? [];
  }

  /** The account that surely has this name: spelt the same or, for a distinguished name, alike. */
  named(username: string): Admin | undefined {
    const alike = this.alike(username);
    return alike.find((admin) => admin.username === username) ?? alike.find((admin) => admin.authMethod === "Ldap");
  }

  /** The account that someone who typed this name must have meant. */
  meant(username: string): Admin | undefined {
    return this.named(username) ?? this.alike(username)[0];
  }

  /** The account with this ID, if the ID still carries this name. */
  still({ clusterAdminID, username }: Pick<Admin, "clusterAdminID" | "username">): Admin | undefined {
    const admin = this.byId.get(clusterAdminID);
    const same = admin?.authMethod === "Ldap" ? fold(admin.username) === fold(username) : admin?.username === username;
    return same ? admin : undefined;
  }

  put(admin: Admin): void {
    this.change(() => {
      this.insert(admin);
    });
  }

  drop(admin: Admin): void {
    this.change(() => {
      if (this.still(admin)) this.erase(admin.clusterAdminID);
    });
  }

  /** Takes in a new listing. Writes that end while it is under way may be missing from it, so they are replayed. */
  async replace(list: () => Promise<Admin[]>): Promise<void> {
    const journal: (() => void)[] = [];
    this.journals.add(journal);
    try {
      const admins = await list();
      this.byId.clear();
      this.byName.clear();
      for (const admin of admins) this.insert(admin);
      for (const change of journal) change();
      this.loaded = true;
    } finally {
      this.journals.delete(journal);
    }
  }

  private change(apply: () => void): void {
    apply();
    for (const journal of this.journals) journal.push(apply);
  }

  private insert(admin: Admin): void {
    this.erase(admin.clusterAdminID);
    this.byId.set(admin.clusterAdminID, admin);
    const others = this.alike(admin.username).filter(({ username }) => username !== admin.username);
    this.byName.set(fold(admin.username), [...others, admin]);
  }

  private erase(id: number): void {
    const admin = this.byId.get(id);
    if (!admin) return;
    this.byId.delete(id);
    this.byName.set(
      fold(admin.username),
      this.alike(admin.username).filter((other) => other !== admin),
    );
  }
}
