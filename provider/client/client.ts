import type { Got } from "got";
import { isJsonObject } from "../util/json";
import { quote } from "../util/quote";
import type { Connection } from "./connection";
import { EndpointState } from "./endpointState";
import { AuthenticationError, ElementError, ignoreRefusal, UnexpectedReplyError } from "./errors";
import { firstVersionOf, type Method, type Params, type Results } from "./methods";
import { readReply } from "./reply";
import { type Attempt, Retrier, type RetryOptions } from "./retry";
import { type Login, Transport } from "./transport";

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

function isAtLeast(version: string, least: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const [leastMajor = 0, leastMinor = 0] = least.split(".").map(Number);
  return major === leastMajor ? minor >= leastMinor : major > leastMajor;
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
  /** The one of the settings' two passwords that is in use. */
  private password: string;
  private hasAcceptedPrevious = false;

  constructor(
    readonly connection: Connection,
    private readonly shared = new EndpointState(),
    private readonly options: ClientOptions = {},
  ) {
    this.password = connection.password;
    this.transport = new Transport(connection, options.finishesRequests ? undefined : options.signal, options.got);
    this.retrier = new Retrier(connection.retrySeconds, options);
  }

  get address(): string {
    return this.connection.endpoint.address;
  }

  /** The credentials as they are now, which differ from the settings after `changeOwnPassword`. */
  get login(): Login {
    const { username } = this.connection;
    return { username, password: this.shared.changedPasswordOf(username) ?? this.password };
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
    return isAtLeast((await this.versions()).inUse, firstVersionOf(method));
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
    return this.shared.inTurn(() => this.followingRotation((login) => this.exchange(inUse, login, method, params)));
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
      // It runs on its own, so that other clients with the same credentials hear of a rejection before they try.
      const { currentVersion } = await this.logIn(() => this.retrier.run(() => this.shared.alone(ask)));
      const current = currentVersion.includes(".") ? currentVersion : `${currentVersion}.0`;
      return { inUse: apiVersion ?? current, current };
    } catch (error) {
      if (!apiVersion || !(error instanceof UnexpectedReplyError) || error.status !== 404) throw error;
      throw new ElementError(
        `${this.address} does not serve API version ${apiVersion}. Leave ${this.connection.wording.field("apiVersion")} out to use the cluster's own.`,
      );
    }
  }

  /** Makes the client's first call. If the cluster rejects the password, this tries the previous one. */
  private async logIn<T>(call: () => Promise<T>): Promise<T> {
    const { previousPassword, advice } = this.connection;
    try {
      return await call();
    } catch (rejection) {
      if (!(rejection instanceof AuthenticationError)) throw rejection;
      if (previousPassword === undefined) {
        throw new AuthenticationError(
          `${rejection.message} If a rotation has not reached this cluster, put the old password into ${advice.previousPasswordOrigin}.`,
        );
      }
      this.password = previousPassword;
      const result = await call().catch((error: unknown) => {
        if (!(error instanceof AuthenticationError)) throw error;
        throw new AuthenticationError(
          `${rejection.message} The password in ${advice.previousPasswordOrigin} was rejected too.`,
        );
      });
      this.hasAcceptedPrevious = true;
      this.options.onPreviousPassword?.();
      return result;
    }
  }

  /**
   * Another process of the run may make the rotation, and cannot tell this one. So once the previous password stops
   * working, the request is sent again with the new one. A rejected request has had no effect.
   */
  private async followingRotation<T>(request: (login: Login) => Promise<T>): Promise<T> {
    const { login } = this;
    try {
      return await request(login);
    } catch (error) {
      if (!(error instanceof AuthenticationError) || !this.hasAcceptedPrevious) throw error;
      const { username, password } = this.connection;
      if (this.shared.changedPasswordOf(username) === undefined)
        this.shared.noteChangedPassword({ username, password });
      if (this.login.password === login.password) throw error;
      return request(this.login);
    }
  }

  private send<M extends Method>(version: string, method: M, params: Params[M]): Promise<Results[M]> {
    return this.followingRotation(async (login) => {
      const rejection = this.shared.rejectionOf(login);
      if (rejection) throw rejection;
      try {
        return await this.retrier.observe(() => this.exchange(version, login, method, params));
      } catch (error) {
        if (error instanceof AuthenticationError) this.shared.noteRejection(login, error);
        throw error;
      }
    });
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
    // The first reply that has a time is a small one, so little time has passed since it was sent.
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
