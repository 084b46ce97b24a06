import type { Connection } from "./connection";
import type { EndpointState } from "./endpointState";
import { AuthenticationError } from "./errors";
import type { Login } from "./transport";

/** Decides which password a client sends. During a rotation, a cluster may have the new password or the previous one. */
export class Credentials {
  /** Either the settings' `password` or their `previousPassword`. */
  private password: string;
  private hasAcceptedPrevious = false;

  constructor(
    private readonly connection: Connection,
    private readonly shared: EndpointState,
    private readonly onPreviousPassword?: () => void,
  ) {
    this.password = connection.password;
  }

  get current(): Login {
    const { username } = this.connection;
    return { username, password: this.shared.changedPasswordOf(username) ?? this.password };
  }

  /** Makes the client's first call. If the cluster rejects the password, this tries the previous one. */
  async logIn<T>(call: () => Promise<T>): Promise<T> {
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
      this.onPreviousPassword?.();
      return result;
    }
  }

  /**
   * Makes a request with the current password. Another process of the run may make the rotation, and cannot tell this one. So
   * once the previous password stops working, the request is sent again with the new one. A rejected request has had no effect.
   */
  async use<T>(request: (login: Login) => Promise<T>): Promise<T> {
    const login = this.current;
    try {
      return await request(login);
    } catch (error) {
      if (!(error instanceof AuthenticationError) || !this.hasAcceptedPrevious) throw error;
      const { username, password } = this.connection;
      if (this.shared.changedPasswordOf(username) === undefined) {
        this.shared.noteChangedPassword({ username, password });
      }
      if (this.current.password === login.password) throw error;
      return request(this.current);
    }
  }

  /** Like `use`, but a password that the cluster has rejected in this run is not sent again. */
  useUnlessRejected<T>(request: (login: Login) => Promise<T>): Promise<T> {
    return this.use(async (login) => {
      const rejection = this.shared.rejectionOf(login);
      if (rejection) throw rejection;
      try {
        return await request(login);
      } catch (error) {
        if (error instanceof AuthenticationError) this.shared.noteRejection(login, error);
        throw error;
      }
    });
  }
}
