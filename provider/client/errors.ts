// No error here holds a request or got's own error, since both carry the credentials.

/** An expected failure. Its message is complete, and safe to print. */
export class ElementError extends Error {
  override name = "ElementError";
}

/** The cluster rejected the credentials. */
export class AuthenticationError extends ElementError {}

/** The server's certificate is not trusted, so nothing was sent. */
export class CertificateError extends ElementError {}

/** No answer came from the cluster. This may pass, and the request may have taken effect. */
export class UnreachableError extends ElementError {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** Something answered, but not as Element does. The request may have taken effect. */
export class UnexpectedReplyError extends ElementError {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

/** The cluster carried a call out, but without some of its parameters. */
export class IgnoredParametersError extends ElementError {}

const TRANSIENT = new Set([
  "xDBVersionMismatch",
  "xNotPrimary",
  "xDBConnectionLoss",
  "xDBOperationTimeout",
  "xDBSessionExpired",
  "xDBSessionMoved",
  "xDBNoServerResponse",
  "xDBClosing",
  "xDBInvalidState",
]);

/** The cluster answered with a JSON-RPC error. */
export class ApiError extends ElementError {
  readonly transient: boolean;

  constructor(message: string, errorName: string) {
    super(message);
    this.transient = TRANSIENT.has(errorName);
  }
}

/** Whether the cluster turned a request down for good, which also means that it had no effect. */
export const isRefusal = (error: unknown): error is ApiError => error instanceof ApiError && !error.transient;

/** A `catch` handler for a call that the account may lack the right to make. */
export function ignoreRefusal(error: unknown): undefined {
  if (isRefusal(error)) return undefined;
  throw error;
}

/** Quotes text for a message. Escapes keep a line break or a terminal code in a username from forging output. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
