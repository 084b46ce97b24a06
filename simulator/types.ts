import type { Quirks } from "./quirks";

/** An admin account as the simulator stores it. */
export interface SimulatedAdmin {
  /** 1 is the primary admin. */
  clusterAdminID: number;
  /** A login name, a distinguished name or a SAML `attribute=value`. */
  username: string;
  /** Local admins only. */
  password?: string;
  /** The access types granted. */
  access: string[];
  /** Free-form JSON. An integer that is too large for a number is a BigInt. */
  attributes: Record<string, unknown>;
  /** Who checks the account's password. */
  authMethod: "Cluster" | "Ldap" | "Idp";
  /** Listed only with `showHidden`. */
  hidden?: boolean;
}

/** An account to plant. The defaults are a local admin with `read` access and no attributes. */
export type NewSimulatedAdmin = { username: string } & Partial<Omit<SimulatedAdmin, "clusterAdminID">>;

/** LDAP settings under their API names. */
export interface SimulatedLdap {
  /** `ldap://` or `ldaps://` URIs. */
  serverURIs: string[];
  /** Any other parameter of `EnableLdapAuthentication`, such as `searchBindDN`. */
  [parameter: string]: string | string[];
}

/** A single sign-on configuration. */
export interface SimulatedIdp {
  /** A UUID. */
  idpConfigurationID: string;
  /** The cluster's name for the identity provider. */
  idpName: string;
  /** The identity provider's SAML metadata. */
  idpMetadata: string;
  /** Whether logins to the UI go through it. */
  enabled: boolean;
}

/** A login to the cluster's UI. */
export interface SimulatedSession {
  /** A UUID. */
  sessionID: string;
  /** Who is logged in. */
  username: string;
  /** Who checked the password. */
  authMethod: SimulatedAdmin["authMethod"];
  /** The admins whose rights the session has. */
  clusterAdminIDs: number[];
  /** When the user logged in, in UTC. */
  sessionCreationTime?: string;
}

/** An entry of the event log. */
export interface SimulatedEvent {
  /** A later event has a higher ID. */
  eventID: number;
  /** `apiEvent` for a call. */
  eventInfoType: string;
  /** Such as `API Call (ModifyClusterAdmin)`. */
  message: string;
  /** For a call, `{ context: { ip, user }, method, params, success }`, as an object or as JSON text. */
  details: unknown;
  /** The time in UTC, with microseconds. */
  timeOfReport: string;
}

/** Someone in the simulated LDAP directory. */
export interface DirectoryUser {
  /** The name to log in with. */
  username: string;
  /** The password to log in with. */
  password: string;
  /** The user's distinguished name. */
  dn: string;
  /** The distinguished names of the user's groups. */
  groups?: string[];
}

/** The LDAP server behind the simulated cluster. */
export interface Directory {
  /** Who can log in while LDAP is on, given an LDAP admin for their name or one of their groups. */
  users: DirectoryUser[];
  /** When set, settings with another `searchBindPassword` let nobody in. */
  searchBindPassword?: string;
}

/** One way for requests to go wrong. */
export interface Fault {
  /**
   * - `error`: a JSON-RPC error, with `name` and `message`.
   * - `http`: a reply with `status` and `body`, by default a 503 with an HTML page.
   * - `reset`: the connection is cut.
   * - `hang`: no reply comes.
   * - `truncated`: the reply holds half of its JSON.
   * - `oversized`: the reply is 33 MB long.
   * - `ignored`: the reply reports success, and nothing was done.
   */
  kind: "error" | "http" | "reset" | "hang" | "truncated" | "oversized" | "ignored";
  /** The API method to hit. Default: any. */
  method?: string;
  /** How many requests to hit. Default 1; `Infinity` lasts until `heal()`. */
  times?: number;
  /** How many matching requests to let through first. Default 0. */
  skip?: number;
  /** Whether the request takes effect all the same, which NetApp does not say. Default `false`. */
  applied?: boolean;
  /** For `error`. Default `xDBVersionMismatch`. */
  name?: string;
  /** For `error`. Default: the name. */
  message?: string;
  /** For `http`. */
  status?: number;
  /** For `http`. */
  body?: string;
  /** For `http`, such as `location` or `retry-after`. */
  headers?: Record<string, string>;
}

/** A request that reached the simulator. */
export interface SimulatedRequest {
  /** The API method. */
  method: string;
  /** The API version in the path. */
  version: string;
  /** The parameters as sent, passwords included. */
  params: Record<string, unknown>;
  /** The name in the `Authorization` header. */
  username: string;
  /** Whether the credentials were right. */
  authenticated: boolean;
}

/** How to start a simulator. */
export interface SimulatorOptions {
  /** A loopback address. Default `127.0.0.1`. */
  host?: string;
  /** Default: any free port. */
  port?: number;
  /** The primary admin's name. Default `admin`. */
  username?: string;
  /** The primary admin's password. Default: a random one. */
  password?: string;
  /** The cluster's UUID, for a stack whose state outlives the simulator. Default: a random one. */
  uuid?: string;
  /** The newest API version served. Default `12.5`. */
  apiVersion?: string;
  /** The wait before each reply, in milliseconds. Default 0. */
  latencyMs?: number;
  /** Whether the certificate names no address of the simulator, as a factory's does not. Default `false`. */
  factoryCertificate?: boolean;
  /** The LDAP server. Default: nobody in it. */
  directory?: Directory;
  /** The certificate to present and its private key, both as PEM text. Default: a new one. */
  certificate?: { cert: string; key: string };
  /** Behaviour that the documentation leaves open. */
  quirks?: Partial<Quirks>;
  /** Called with each request before it is carried out. */
  onRequest?: (request: SimulatedRequest) => void;
  /** Called with each line that a syslog receiver would write about the API, without its line end. */
  onSyslog?: (line: string) => void;
}

/** A running simulator. A direct change to its state leaves no event in its log, and `callAs` leaves one. */
export interface Simulator {
  /** The value for `element:endpoint`. */
  readonly endpoint: string;
  /** The primary admin's name. */
  readonly username: string;
  /** The primary admin's password at the start. */
  readonly password: string;
  /** The value for `element:fingerprint`. */
  readonly fingerprint: string;
  /** The value for `element:caCertificate`. */
  readonly caCertificate: string;
  /** The login banner. */
  banner: { banner: string; enabled: boolean };
  /** The LDAP settings; `undefined` while LDAP is off. */
  ldap: SimulatedLdap | undefined;
  /** How far the cluster's clock is ahead of this machine's, in milliseconds. It is 0 at the start. */
  clockOffsetMs: number;
  /** The cluster's short ID. Element's own VASA admin is named `vasa_admin_` and this. */
  readonly uniqueId: string;
  /** The single sign-on configurations. The list and its objects are live. */
  readonly idpConfigurations: SimulatedIdp[];
  /** The open logins to the UI. */
  readonly sessions: SimulatedSession[];
  /** The event log, oldest first. The list and its objects are live. */
  readonly events: SimulatedEvent[];
  /** Every request so far, oldest first. */
  readonly requests: SimulatedRequest[];
  /** The requests that asked for a change. */
  readonly writes: SimulatedRequest[];
  /** TLS connections accepted, and the most requests that were in flight at once. */
  readonly traffic: { connections: number; peakInFlight: number };
  /** All accounts, hidden ones too. The objects are live: assign to them to tamper. */
  admins(): SimulatedAdmin[];
  /** The live account with this username, if there is one. */
  admin(username: string): SimulatedAdmin | undefined;
  /** Plants an account. */
  addAdmin(admin: NewSimulatedAdmin): SimulatedAdmin;
  /** Deletes an account. */
  removeAdmin(username: string): void;
  /** Plays an admin who logs in to the UI. */
  openSession(username: string): void;
  /** Carries out an API call with an administrator's rights, and logs it under this user and address. */
  callAs(author: { user: string; ip?: string }, method: string, params?: Record<string, unknown>): object;
  /** Queues a fault. Of several that match a request, the oldest hits it. */
  fail(fault: Fault): void;
  /** Drops every queued fault. */
  heal(): void;
  /** Forgets the requests and traffic so far. */
  clearLog(): void;
  /** Becomes a factory-fresh cluster at the same address: a new UUID, and IDs from 1 again. */
  rebuild(): void;
  /** Presents this certificate from now on, or else a new one, and cuts open connections. */
  replaceCertificate(certificate?: SimulatorOptions["certificate"]): void;
  /** Cuts open connections and refuses new ones. */
  stop(): Promise<void>;
  /** Serves again after `stop()`, at the same address and with the same state. */
  restart(): Promise<void>;
}
