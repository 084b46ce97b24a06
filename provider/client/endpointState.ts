import { Semaphore } from "async-mutex";
import type { AuthenticationError } from "./errors";
import type { Login } from "./transport";

/** The load that NetApp's own provisioning client allows itself on one cluster. */
const MAX_IN_FLIGHT = 6;

const keyOf = ({ username, password }: Login): string => `${username}:${password}`;

/** What all clients of one address share during a run, whichever account they log in as. */
export class EndpointState {
  /** Every password sent here, to be struck from whatever the cluster says. */
  readonly secrets = new Set<string>();
  private readonly changedPasswords = new Map<string, string>();
  private readonly rejections = new Map<string, AuthenticationError>();
  private readonly slots = new Semaphore(MAX_IN_FLIGHT);

  /** Runs a request once fewer than the most are in flight. Requests start in the order of their arrival. */
  inTurn<T>(request: () => Promise<T>): Promise<T> {
    return this.slots.runExclusive(request);
  }

  /** Runs a request while no other is in flight. */
  alone<T>(request: () => Promise<T>): Promise<T> {
    return this.slots.runExclusive(request, MAX_IN_FLIGHT);
  }

  /** The password that an account has got in this run. It outranks the settings. */
  changedPasswordOf(username: string): string | undefined {
    return this.changedPasswords.get(username);
  }

  /** In a rotation, the cluster has rejected the new password before the change. That no longer counts. */
  noteChangedPassword(login: Login): void {
    this.changedPasswords.set(login.username, login.password);
    this.rejections.delete(keyOf(login));
  }

  /** Credentials that were rejected are not tried again. */
  rejectionOf(login: Login): AuthenticationError | undefined {
    return this.rejections.get(keyOf(login));
  }

  noteRejection(login: Login, rejection: AuthenticationError): void {
    this.rejections.set(keyOf(login), rejection);
  }
}
