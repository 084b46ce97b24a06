import type { AuthenticationError } from "./errors";
import { RequestLimiter } from "./requestLimiter";

/** What all clients of one address share during a run, whichever account they log in as. */
export class EndpointState {
  readonly limiter = new RequestLimiter();
  /** Every password sent here, to be struck from whatever the cluster says. */
  readonly secrets = new Set<string>();
  /** The passwords that accounts gave themselves in this run, by username. They outrank the settings. */
  readonly changedPasswords = new Map<string, string>();
  /** Credentials that were rejected, as `username:password`. They are not tried again. */
  readonly rejected = new Map<string, AuthenticationError>();
}
