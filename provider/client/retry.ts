import { setTimeout as sleep } from "node:timers/promises";
import { ConnectionRefusedError, ElementError, isTransient, UnexpectedReplyError, UnreachableError } from "./errors";

const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 5000;

/** `isRetry` is true once an earlier attempt has ended in a way that leaves its effect unknown. */
export type Attempt<T> = (isRetry: boolean) => Promise<T>;

export interface RetryOptions {
  /** Called before each wait, with the failure that is to be retried and the limit that applies to it. */
  onRetry?: (failure: ElementError, limitSeconds: number) => void;
  /** A shorter limit for refused connections. It applies until the cluster has answered for the first time. */
  refusedSeconds?: number;
  /** Ends all retries when it is aborted. */
  signal?: AbortSignal;
}

function waitMs(attempts: number, failure: ElementError): number {
  const backOff = Math.min(FIRST_WAIT_MS * 2 ** (attempts - 1), LONGEST_WAIT_MS) * (0.5 + Math.random() / 2);
  return Math.max(backOff, failure instanceof UnreachableError ? failure.retryAfterMs : 0);
}

/** Retries transient failures for one client. All of the client's calls share one wait for a cluster that is down or unwell. */
export class Retrier {
  private hasAnswered = false;
  private unreachableSince?: number;
  private outage?: ElementError;
  /** Set once a call has used up the time for retries. Each later call still gets one attempt. */
  private hasGivenUp = false;

  constructor(
    private readonly seconds: number,
    private readonly options: RetryOptions,
  ) {}

  /** Runs one request, unless the cluster has been given up on, and notes whether the cluster answered. */
  async observe<T>(request: () => Promise<T>): Promise<T> {
    if (this.outage) throw this.outage;
    try {
      const result = await request();
      this.hasAnswered = true;
      this.unreachableSince = undefined;
      return result;
    } catch (error) {
      if (error instanceof UnreachableError) this.unreachableSince ??= performance.now();
      else this.unreachableSince = undefined;
      throw error;
    }
  }

  /** A reply that is not Element's ends the retries, unless it is among the first `garbledReplies` of its kind. */
  async run<T>(attempt: Attempt<T>, garbledReplies = 0): Promise<T> {
    let failingSince = Infinity;
    for (let attempts = 1, garbled = 0; ; attempts++) {
      try {
        return await attempt(attempts > 1);
      } catch (error) {
        if (error instanceof UnexpectedReplyError && garbled++ < garbledReplies) continue;
        if (!isTransient(error)) throw error;

        failingSince = Math.min(failingSince, this.unreachableSince ?? performance.now());
        const limit = this.limitFor(error);
        const remainingMs = failingSince + limit * 1000 - performance.now();
        if (remainingMs <= 0 || this.hasGivenUp) throw this.giveUp(error, limit);
        this.options.onRetry?.(error, limit);
        await sleep(Math.min(remainingMs, waitMs(attempts, error)), undefined, { signal: this.options.signal }).catch(
          () => Promise.reject(new ElementError(`${error.message} The run was cancelled, so it is not retried.`)),
        );
      }
    }
  }

  private limitFor(failure: ElementError): number {
    const isWrongPort = failure instanceof ConnectionRefusedError && !this.hasAnswered;
    return Math.min(this.seconds, (isWrongPort ? this.options.refusedSeconds : undefined) ?? Infinity);
  }

  private giveUp(failure: ElementError, seconds: number): ElementError {
    const error = new ElementError(
      `${failure.message} Gave up after ${seconds} s of retries. Check the endpoint, the network and the cluster, then run again.`,
      { cause: failure },
    );
    this.hasGivenUp = true;
    if (failure instanceof UnreachableError) this.outage = error;
    return error;
  }
}
