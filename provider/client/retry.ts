import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, ElementError, UnexpectedReplyError, UnreachableError } from "./errors";

const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 5000;

/** `unsure` is true once an earlier attempt has ended in a way that leaves its effect unknown. */
export type Attempt<T> = (unsure: boolean) => Promise<T>;

/** Retries passing failures for one client. An outage is waited out once for the run, not once for each resource. */
export class Retrier {
  private silentSince?: number;
  private outage?: ElementError;

  constructor(private readonly seconds: number) {}

  /** Runs one request, unless the cluster has been given up on, and notes whether the cluster answered. */
  async observe<T>(request: () => Promise<T>): Promise<T> {
    if (this.outage) throw this.outage;
    try {
      const result = await request();
      this.silentSince = undefined;
      return result;
    } catch (error) {
      this.silentSince = error instanceof UnreachableError ? (this.silentSince ?? performance.now()) : undefined;
      throw error;
    }
  }

  /** `garbledReplies` is how many replies that are not Element's to take as lost rather than as final. */
  async run<T>(attempt: Attempt<T>, garbledReplies = 0): Promise<T> {
    let since = Infinity;
    for (let tries = 1, garbled = 0; ; tries++) {
      try {
        return await attempt(tries > 1);
      } catch (error) {
        if (error instanceof UnexpectedReplyError && garbled++ < garbledReplies) continue;
        if (!(error instanceof UnreachableError || (error instanceof ApiError && error.transient))) throw error;

        since = Math.min(since, this.silentSince ?? performance.now());
        const left = since + this.seconds * 1000 - performance.now();
        if (left <= 0) throw this.giveUp(error);
        const backOff = Math.min(FIRST_WAIT_MS * 2 ** (tries - 1), LONGEST_WAIT_MS) * (0.5 + Math.random() / 2);
        await sleep(Math.min(left, Math.max(backOff, error instanceof UnreachableError ? error.retryAfterMs : 0)));
      }
    }
  }

  private giveUp(last: UnreachableError | ApiError): ElementError {
    const message = `${last.message} Gave up after ${this.seconds} s of retries.`;
    const error = new ElementError(`${message} Check the endpoint, the network and the cluster, then run again.`, {
      cause: last,
    });
    if (last instanceof UnreachableError) this.outage = error;
    return error;
  }
}
