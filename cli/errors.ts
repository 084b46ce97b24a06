import { ElementError } from "../provider/client/errors";

/** A mistake in how the command was called. The exit code is 2. */
export class UsageError extends Error {}

/** Returns an expected failure, so that a command can go on and report it. Any other error is thrown again. */
export function asFailure(error: unknown): ElementError {
  if (error instanceof ElementError) return error;
  throw error;
}
