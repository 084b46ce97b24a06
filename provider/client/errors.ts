// No error here holds a request or got's own error, since both carry the credentials.

/** An expected failure. Its message is complete, and safe to print. */
export class ElementError extends Error {
  override name = "ElementError";
}

/** The cluster rejected the credentials. */
export class AuthenticationError extends ElementError {}

/** The server's certificate is not trusted, so nothing was sent. */
export class CertificateError extends ElementError {}

/** No answer came from the cluster. The failure may be transient, and the request may have taken effect. */
export class UnreachableError extends ElementError {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** Nothing listens at the address. That is a wrong port, or a management address on its way to another node. */
export class ConnectionRefusedError extends UnreachableError {}

/** Something answered, but not as Element does. The request may have taken effect. */
export class UnexpectedReplyError extends ElementError {
  constructor(
    message: string,
    /** What is wrong with the reply. It names neither the cluster nor anything that the reply holds. */
    readonly flaw: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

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
  /** Element's name for the error, such as `xPermissionDenied`. */
  readonly errorName: string;
  /** The HTTP status that the error came with. */
  readonly status: number;

  constructor(message: string, errorName: string, status: number) {
    super(message);
    this.transient = TRANSIENT.has(errorName);
    this.errorName = errorName;
    this.status = status;
  }
}

/** Whether trying again may help. */
export const isTransient = (error: unknown): error is UnreachableError | ApiError =>
  error instanceof UnreachableError || (error instanceof ApiError && error.transient);

/** Whether the cluster turned a request down for good, which also means that the request had no effect. */
export const isRefusal = (error: unknown): error is ApiError => error instanceof ApiError && !error.transient;

/** A `catch` handler for a call whose refusal is an answer too. */
export function ignoreRefusal(error: unknown): undefined {
  if (isRefusal(error)) return undefined;
  throw error;
}

/** The last of these is for a cluster that gives its errors no names of their own. */
const DENIALS = new Set(["xPermissionDenied", "xAPINotPermitted", "xUnknownAPIMethod", "xUnknown"]);

/** Whether the cluster does not let this account make a call. Any other error is a failure of the cluster's. */
export const isDenial = (error: unknown): error is ApiError =>
  error instanceof ApiError && DENIALS.has(error.errorName);

/** A `catch` handler for a call that the account may lack the right to make. */
export function ignoreDenial(error: unknown): undefined {
  if (isDenial(error)) return undefined;
  throw error;
}
