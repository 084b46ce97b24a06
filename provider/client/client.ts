import type { Connection } from "./connection";
import { AuthenticationError, ElementError, ignoreRefusal, quote, UnexpectedReplyError } from "./errors";
import { EndpointState } from "./endpointState";
import { isJsonObject, type Method, type Params, RESULTS, type Results } from "./methods";
import { readReply } from "./reply";
import { type Attempt, Retrier } from "./retry";
import { type Login, Transport } from "./transport";

/** Every cluster serves `GetAPI` here. */
const FIRST_VERSION = "7.0";

function passwordsIn(params: object): string[] {
  return Object.entries(params).flatMap(([key, value]: [string, unknown]) => {
    if (key === "ldapConfiguration" && isJsonObject(value)) return passwordsIn(value);
    return /password$/i.test(key) && typeof value === "string" ? [value] : [];
  });
}

/** Typed calls to one cluster as one account. */
export class ElementClient {
  private readonly transport: Transport;
  private readonly retrier: Retrier;
  private negotiated?: Promise<string>;

  constructor(
    readonly connection: Connection,
    private readonly shared = new EndpointState(),
  ) {
    this.transport = new Transport(connection);
    this.retrier = new Retrier(connection.retrySeconds);
  }

  /** The credentials as they are now, which differ from the settings after `changeOwnPassword`. */
  get login(): Login {
    const { username, password } = this.connection;
    return { username, password: this.shared.changedPasswords.get(username) ?? password };
  }

  /** The SHA-256 of the cluster's certificate, once a call has been made. */
  get fingerprint(): string {
    return this.transport.fingerprint;
  }

  /** Calls a method that changes nothing, and retries passing failures. */
  read<M extends Method>(method: M, params: Params[M]): Promise<Results[M]> {
    return this.retrier.run(() => this.callOnce(method, params));
  }

  /** Calls a method that is safe to repeat, and repeats it when its reply is lost. */
  write<M extends Method>(method: M, params: Params[M]): Promise<Results[M]> {
    return this.withRetries(() => this.callOnce(method, params));
  }

  /** Retries a write that must first find out what became of its earlier attempts. */
  withRetries<T>(attempt: Attempt<T>): Promise<T> {
    return this.retrier.run(attempt, 1);
  }

  /** Calls a method with no retry. */
  async callOnce<M extends Method>(method: M, params: Params[M]): Promise<Results[M]> {
    const version = await this.version();
    return this.shared.limiter.shared(() => this.send(version, method, params));
  }

  /** Whether the cluster lets these credentials in. It is the only way to learn whether a password still holds. */
  async accepts(login: Login): Promise<boolean> {
    const version = await this.version();
    return this.retrier.run(() => this.shared.limiter.shared(() => this.tryLogin(version, login)));
  }

  /** Modifies the client's own account while no other request is in flight, then logs in with the new password. */
  async changeOwnPassword(params: Params["ModifyClusterAdmin"] & { password: string }): Promise<void> {
    const version = await this.version();
    const next = { username: this.connection.username, password: params.password };
    await this.shared.limiter.alone(async () => {
      await this.withRetries(async (unsure) => {
        if (!unsure || !(await this.tryLogin(version, next))) await this.send(version, "ModifyClusterAdmin", params);
      });
      this.shared.changedPasswords.set(next.username, next.password);
    });
  }

  // Every call waits for this one, so a wrong password or an untrusted certificate costs a single attempt.
  private version(): Promise<string> {
    return (this.negotiated ??= this.negotiate());
  }

  private async negotiate(): Promise<string> {
    const { apiVersion, endpoint } = this.connection;
    try {
      const ask = (): Promise<Results["GetAPI"]> => this.send(apiVersion ?? FIRST_VERSION, "GetAPI", {});
      // Alone, so that other clients with the same credentials hear of a rejection before they try.
      const { currentVersion } = await this.retrier.run(() => this.shared.limiter.alone(ask));
      return apiVersion ?? (currentVersion.includes(".") ? currentVersion : `${currentVersion}.0`);
    } catch (error) {
      if (!apiVersion || !(error instanceof UnexpectedReplyError) || error.status !== 404) throw error;
      throw new ElementError(
        `${endpoint.address} does not serve API version ${apiVersion}. Leave apiVersion out to use the cluster's own.`,
      );
    }
  }

  private async send<M extends Method>(version: string, method: M, params: Params[M]): Promise<Results[M]> {
    const { login } = this;
    const key = `${login.username}:${login.password}`;
    const rejected = this.shared.rejected.get(key);
    if (rejected) throw rejected;
    try {
      return await this.exchange(version, login, method, params);
    } catch (error) {
      if (error instanceof AuthenticationError) this.shared.rejected.set(key, error);
      throw error;
    }
  }

  private async tryLogin(version: string, login: Login): Promise<boolean> {
    try {
      // A cluster that refuses the method has accepted the password.
      await this.exchange(version, login, "GetAPI", {}).catch(ignoreRefusal);
      return true;
    } catch (error) {
      if (error instanceof AuthenticationError) return false;
      throw error;
    }
  }

  private exchange<M extends Method>(version: string, login: Login, method: M, params: Params[M]): Promise<Results[M]> {
    const { endpoint, advice } = this.connection;
    for (const secret of [login.password, ...passwordsIn(params)]) this.shared.secrets.add(secret);
    return this.retrier.observe(async () => {
      const reply = await this.transport.post(version, login, { method, params });
      if (reply.status === 401) {
        const hint = /[\r\n]$/.test(login.password) ? " The password ends in a newline, as `echo` leaves one." : "";
        throw new AuthenticationError(
          `${endpoint.address} rejected the password of ${quote(login.username)}.${hint} ${advice.password}`,
        );
      }
      const port = endpoint.port === 442 ? " (the per-node API; the cluster's is on port 443)" : "";
      return readReply(reply, RESULTS[method], `${method} on ${endpoint.address}${port}`, this.shared.secrets);
    });
  }
}
