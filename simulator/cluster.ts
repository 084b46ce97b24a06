import { directoryName, isNameOf, storedName } from "./names";
import type { AllQuirks } from "./quirks";
import { Refusal } from "./refusal";
import type { Syslog } from "./syslog";
import type {
  Directory,
  DirectoryUser,
  NewSimulatedAdmin,
  SimulatedAdmin,
  SimulatedEvent,
  SimulatedIdp,
  SimulatedLdap,
  SimulatedSession,
} from "./types";

export const PRIMARY_ID = 1;
export const MAX_ADMINS = 5000;

export class SystemSettings {
  /** For how long SSH was turned on. The simulator does not count that time down. */
  sshDuration: string | undefined;
  loginTimeout = "30:00";
  remoteHosts: { host: string; port?: number }[] = [];
  snmp = { enabled: false, snmpV3Enabled: false };

  get sshInfo(): object {
    const enabled = this.sshDuration !== undefined;
    return { enabled, timeRemaining: this.sshDuration ?? "00:00:00", nodes: [{ nodeID: 1, enabled }] };
  }
}

/** What a cluster stores, and who may log in to it. */
export class Cluster {
  readonly admins = new Map<number, SimulatedAdmin>();
  banner = { banner: "", enabled: false };
  ldap: SimulatedLdap | undefined;
  readonly idpConfigurations: SimulatedIdp[] = [];
  readonly pairs: { clusterPairID: number }[] = [];
  samlCertificate: string | undefined;
  readonly system = new SystemSettings();
  sessions: SimulatedSession[] = [];
  readonly events: SimulatedEvent[] = [];
  lastEventId = 0;
  clockOffsetMs = 0;
  syslog: Syslog | undefined;
  /** The admins by the most lenient form of their names. The rule of each auth method then picks among them. */
  private readonly byName = new Map<string, SimulatedAdmin[]>();
  private lastId = 0;

  constructor(
    readonly uuid: string,
    readonly quirks: AllQuirks,
    readonly apiVersion: string,
    private readonly directory: Directory,
    primary: { username: string; password: string },
  ) {
    this.add({ ...primary, access: ["administrator"] });
  }

  get uniqueId(): string {
    return this.uuid.slice(0, 4);
  }

  get nodeName(): string {
    return `sim-${this.uniqueId}-1`;
  }

  get now(): Date {
    return new Date(Date.now() + this.clockOffsetMs);
  }

  find(username: string): SimulatedAdmin | undefined {
    const matches = this.similarTo(username).filter((admin) => isNameOf(this.quirks, username, admin));
    return matches.find((admin) => admin.username === username) ?? matches[0];
  }

  add(fields: NewSimulatedAdmin): SimulatedAdmin {
    if (this.find(fields.username)) throw this.refusal("xDuplicateUsername", "The username is taken.");
    if (this.admins.size >= MAX_ADMINS) throw new Refusal("xExceededLimit", `At most ${MAX_ADMINS} admins.`);
    const admin: SimulatedAdmin = {
      access: ["read"],
      attributes: {},
      authMethod: "Cluster",
      ...fields,
      username: storedName(this.quirks, fields.username, fields.authMethod ?? "Cluster"),
      clusterAdminID: this.nextId(),
    };
    this.admins.set(admin.clusterAdminID, admin);
    this.byName.set(directoryName(admin.username), [...this.similarTo(admin.username), admin]);
    return admin;
  }

  remove(admin: SimulatedAdmin): void {
    this.admins.delete(admin.clusterAdminID);
    this.byName.set(
      directoryName(admin.username),
      this.similarTo(admin.username).filter((other) => other !== admin),
    );
    this.endSessions(admin.clusterAdminID);
  }

  /** Ends the sessions that have this admin's rights, or all sessions. Returns those that it ended. */
  endSessions(id?: number): SimulatedSession[] {
    const ended = this.sessions.filter(({ clusterAdminIDs }) => id === undefined || clusterAdminIDs.includes(id));
    this.sessions = this.sessions.filter((session) => !ended.includes(session));
    return ended;
  }

  /** The accounts whose rights these credentials carry: none when they are wrong, several through LDAP groups. */
  authenticate(username: string, password: string): SimulatedAdmin[] {
    const local = this.find(username);
    if (local?.authMethod === "Cluster") return local.password === password ? [local] : [];
    const user = this.ldap && this.bind(this.ldap, username, password);
    if (!user || user instanceof Refusal) return [];
    const names = [user.dn, ...(user.groups ?? [])].map(directoryName);
    return [...this.admins.values()].filter(
      (admin) => admin.authMethod === "Ldap" && names.includes(directoryName(admin.username)),
    );
  }

  /** The distinguished name of a caller who has logged in through LDAP, as the cluster logs it. */
  distinguishedNameOf(username: string): string | undefined {
    if (this.find(username)?.authMethod === "Cluster") return undefined;
    return this.directory.users.find((user) => user.username === username)?.dn.toLowerCase();
  }

  /** Logs in to the directory as the cluster would with these settings. */
  bind(settings: SimulatedLdap, username: string, password: string): DirectoryUser | Refusal {
    const { users, searchBindPassword } = this.directory;
    const searches = settings.authType !== "DirectBind";
    if (searches && searchBindPassword !== undefined && settings.searchBindPassword !== searchBindPassword) {
      return new Refusal("xLDAPSearchBindFailed", "The search bind failed.");
    }
    const user = users.find((candidate) => candidate.username === username);
    if (!user) return new Refusal("xLDAPUserNotFound", "No such user.");
    if (user.password !== password) return new Refusal("xLDAPBindFailed", "The bind failed.");
    return settings.groupSearchType === "NoGroups" ? { ...user, groups: [] } : user;
  }

  /** An error whose name no source gives. */
  refusal(name: string, message: string): Refusal {
    return this.quirks.errorNames === "specific" ? new Refusal(name, message) : new Refusal("xUnknown", "Failed.");
  }

  private similarTo(username: string): SimulatedAdmin[] {
    return this.byName.get(directoryName(username)) ?? [];
  }

  private nextId(): number {
    if (!this.quirks.reuseIds) return ++this.lastId;
    let id = PRIMARY_ID;
    while (this.admins.has(id)) id++;
    return id;
  }
}
