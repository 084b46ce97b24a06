import type { Got } from "got";
import { isJsonObject } from "../util/json";
import { quote } from "../util/quote";
import type { Connection } from "./connection";
import { Credentials } from "./credentials";
import { EndpointState } from "./endpointState";
import { AuthenticationError, ElementError, ignoreRefusal, UnexpectedReplyError } from "./errors";
import { firstVersionOf, hasMethod, type Method, type Params, type Results } from "./methods";
import { readReply } from "./reply";
import { type Attempt, Retrier, type RetryOptions } from "./retry";
import { type Login, Transport } from "./transport";
import { watched } from "./writeWatch";

/** Every cluster serves `GetAPI` at this version. */
const FIRST_VERSION = "7.0";

export interface ClientOptions extends RetryOptions {
  /** got, from a caller that runs where `require` cannot load it. */
  got?: Got;
  /** Set if the signal is to end only the waits, and each request is to run until its answer or its timeout. */
  finishesRequests?: boolean;
  /** Called if the cluster has rejected the password, and accepted the previous one. */
  onPreviousPassword?: () => void;
}

function passwordsIn(params: object): string[] {
  return Object.entries(params).flatMap(([key, value]: [string, unknown]) => {
    if (key === "ldapConfiguration" && isJsonObject(value)) return passwordsIn(value);
    return /password$/i.test(key) && typeof value === "string" ? [value] : [];
  });
}

/** Typed calls to one cluster as one account. */
export class ElementClient {
  /** How many milliseconds the cluster's clock is ahead of this machine's, if its replies give their time. */
  clockOffset?: number;
  private readonly transport: Transport;
  private readonly retrier: Retrier;
  private negotiated?: Promise<{ inUse: string; current: string }>;
  private readonly credentials: Credentials;

  constructor(
    readonly connection: Connection,
    private readonly shared = new EndpointState(),
    options: ClientOptions = {},
  ) {
    this.credentials = new Credentials(connection, shared, options.onPreviousPassword);
    this.transport = new Transport(connection, options.finishesRequests ? undefined : options.signal, options.got);
    this.retrier = new Retrier(connection.retrySeconds, options);
  }

  get address(): string {
    return this.connection.endpoint.address;
  }

  /** The credentials as they are now, which differ from the settings after `changeOwnPassword`. */
  get login(): Login {
    return this.credentials.current;
  }

  /** The SHA-256 of the cluster's certificate, once a call has been made. */
  get fingerprint(): string {
    return this.transport.fingerprint;
  }

  /** The size of that certificate's key, if it is an RSA or a DSA key. */
  get keyBits(): number | undefined {
    return this.transport.keyBits;
  }

  /**
   * The API version that requests use, and the cluster's newest. Every call waits for this one, so a wrong password or
   * an untrusted certificate costs a single attempt.
   */
  versions(): Promise<{ inUse: string; current: string }> {
    return (this.negotiated ??= this.negotiate());
  }

  /** Whether the API version in use has this method. */
  async supports(method: Method): Promise<boolean> {
    return hasMethod((await this.versions()).inUse, method);
  }

  /** Says that the API version in use is too old for a method, in words that follow the subject. */
  async tooOldFor(method: Method): Promise<string> {
    const { inUse } = await this.versions();
    return `needs API version ${firstVersionOf(method)} or later, and ${this.address} is used at ${inUse}.`;
  }

  /** Calls a method that changes nothing, and retries transient failures. */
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
    const { inUse } = await this.versions();
    return this.shared.inTurn(() => this.send(inUse, method, params));
  }

  /** Calls a method that the run can do without. It is not retried, and its failure has no effect on other calls. */
  async callOptional<M extends Method>(method: M, params: Params[M]): Promise<Results[M]> {
    const { inUse } = await this.versions();
    return this.shared.inTurn(() => this.credentials.use((login) => this.exchange(inUse, login, method, params)));
  }

  /** Whether the cluster lets these credentials in. That is the only way to learn whether a password is still valid. */
  async accepts(login: Login): Promise<boolean> {
    const { inUse } = await this.versions();
    return this.retrier.run(() => this.shared.inTurn(() => this.tryLogin(inUse, login)));
  }

  /**
   * Modifies the client's own account while no other request is in flight, then logs in with the new password.
   * Resolves to the parameters that the cluster had no use for, if there are any.
   */
  async changeOwnPassword(params: Params["ModifyClusterAdmin"] & { password: string }): Promise<string[] | undefined> {
    const { inUse } = await this.versions();
    const next = { username: this.connection.username, password: params.password };
    return this.shared.alone(async () => {
      const result = await this.withRetries(async (isRetry) => {
        if (isRetry && (await this.tryLogin(inUse, next))) return undefined;
        return this.send(inUse, "ModifyClusterAdmin", params);
      });
      if (result?.unusedParameters?.includes("password") && !(await this.tryLogin(inUse, next))) {
        throw new ElementError(`${this.address} ignored the new password of ${quote(next.username)}.`);
      }
      this.shared.noteChangedPassword(next);
      return result?.unusedParameters;
    });
  }

  /** Ends the connections that are kept alive. */
  close(): void {
    this.transport.close();
  }

  private async negotiate(): Promise<{ inUse: string; current: string }> {
    const { apiVersion } = this.connection;
    try {
      const ask = (): Promise<Results["GetAPI"]> => this.send(apiVersion ?? FIRST_VERSION, "GetAPI", {});
      // No other request runs meanwhile. If the password is wrong, the clients that share it then do not try it too.
      const { currentVersion } = await this.credentials.logIn(() => this.retrier.run(() => this.shared.alone(ask)));
      const current = currentVersion.includes(".") ? currentVersion : `${currentVersion}.0`;
      return { inUse: apiVersion ?? current, current };
    } catch (error) {
      if (!apiVersion || !(error instanceof UnexpectedReplyError) || error.status !== 404) throw error;
      throw new ElementError(
        `${this.address} does not serve API version ${apiVersion}. Leave ${this.connection.wording.field("apiVersion")} out to use the cluster's own.`,
      );
    }
  }

  private send<M extends Method>(version: string, method: M, params: Params[M]): Promise<Results[M]> {
    return this.credentials.useUnlessRejected((login) =>
      this.retrier.observe(() => watched(method, () => this.exchange(version, login, method, params))),
    );
  }

  private async tryLogin(version: string, login: Login): Promise<boolean> {
    try {
      // A cluster that refuses the method has accepted the password.
      await this.retrier.observe(() => this.exchange(version, login, "GetAPI", {})).catch(ignoreRefusal);
      return true;
    } catch (error) {
      if (error instanceof AuthenticationError) return false;
      throw error;
    }
  }

  private async exchange<M extends Method>(
    version: string,
    login: Login,
    method: M,
    params: Params[M],
  ): Promise<Results[M]> {
    const { secrets } = this.shared;
    for (const secret of [login.password, ...passwordsIn(params)]) secrets.add(secret);
    const reply = await this.transport.post(version, login, { method, params }, secrets);
    // The clock is read from the first reply. That one is small, so it arrives soon after the time that it gives.
    const time = reply.status === 200 ? Date.parse(reply.date ?? "") : NaN;
    if (!Number.isNaN(time)) this.clockOffset ??= time - Date.now();
    if (reply.status !== 401) {
      return readReply(reply, { method, address: this.address, username: login.username, secrets });
    }
    throw new AuthenticationError(
      `${this.address} rejected the password of ${quote(login.username)}. ${this.connection.advice.password}`,
    );
  }
}
