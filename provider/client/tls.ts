import { once } from "node:events";
import { Agent } from "node:https";
import { isIP } from "node:net";
import type { Duplex } from "node:stream";
import { connect, createSecureContext, type SecureContext, type TLSSocket } from "node:tls";
import { errorCode } from "../util/files";
import { quote } from "../util/quote";
import { redactReply } from "../util/redact";
import type { Connection } from "./connection";
import type { Endpoint } from "./endpoint";
import { CertificateError, ConnectionRefusedError, ElementError, UnreachableError } from "./errors";
import { proxyFor, tunnel } from "./proxy";

/** The settings that decide whether a certificate is trusted. */
type Trust = Partial<Pick<Connection, "fingerprint" | "caCertificate" | "insecure">>;

const CUT = "the connection was cut";
const SILENT = "no answer came in time";
const NO_ROUTE = "the network has no route to it";

/** The faults of a network that may pass. Nothing else is retried. */
const TRANSIENT: Partial<Record<string, string>> = {
  ECONNRESET: CUT,
  ECONNABORTED: CUT,
  ECANCELED: CUT,
  ENETRESET: CUT,
  ENOTCONN: CUT,
  EPIPE: CUT,
  ERR_SOCKET_CLOSED: CUT,
  ERR_SOCKET_CLOSED_BEFORE_CONNECTION: CUT,
  ERR_STREAM_DESTROYED: CUT,
  ERR_STREAM_PREMATURE_CLOSE: CUT,
  ERR_READING_RESPONSE_STREAM: CUT,
  ETIMEDOUT: SILENT,
  ABORT_ERR: SILENT,
  ERR_SOCKET_CONNECTION_TIMEOUT: SILENT,
  EADDRNOTAVAIL: NO_ROUTE,
  EHOSTDOWN: NO_ROUTE,
  EHOSTUNREACH: NO_ROUTE,
  ENETDOWN: NO_ROUTE,
  ENETUNREACH: NO_ROUTE,
  EAI_AGAIN: "the name server gave no answer",
};

/** Puts the failure of a request into words. The error itself is not kept, and `secrets` are struck from its message. */
export function requestError(error: unknown, endpoint: Endpoint, secrets: Iterable<string> = []): ElementError {
  const code = errorCode(error);
  const { cause } = error as Error;
  if (error instanceof ElementError) return error;
  if (cause instanceof ElementError) return cause;
  const proxy = proxyFor(endpoint);
  const lead = `Cannot reach ${endpoint.address}${proxy ? ` through the proxy ${proxy.host}` : ""}`;
  if (code === "ENOTFOUND") return new ElementError(`${lead}: the name does not resolve. Check its spelling.`);
  if (code === "ECONNREFUSED") return new ConnectionRefusedError(`${lead}: the connection was refused.`);
  if (/^ERR_SSL_.*(PROTOCOL_VERSION|UNSUPPORTED_PROTOCOL)/.test(code)) {
    return new ElementError(
      `${lead}: it offers only TLS 1.1 or older, which is not safe for a password. The server must offer TLS 1.2 or later.`,
    );
  }
  if (/^(ERR_SSL|ERR_TLS|EPROTO$|HPE_)|CERT/.test(code)) {
    return new ElementError(`${lead}: it does not speak HTTPS as expected (${code}). Check the address and the port.`);
  }
  const reason = TRANSIENT[code];
  if (reason !== undefined) return new UnreachableError(`${lead}: ${reason}.`);
  return new ElementError(
    `A request to ${endpoint.address} failed on this machine: ${quote(redactReply(String(error), secrets))}. Mend the cause and run again, or report it if it lies in this package.`,
  );
}

/**
 * Completes a TLS handshake and sends nothing. The caller decides whether to trust the result.
 * No session is ever offered for resumption, because a resumed handshake shows no certificate.
 */
export async function handshake(
  endpoint: Endpoint,
  timeoutSeconds: number,
  secureContext?: SecureContext,
): Promise<TLSSocket> {
  const { host, port } = endpoint;
  const deadline = new AbortController();
  const timer = setTimeout(() => {
    deadline.abort();
  }, timeoutSeconds * 1000);
  let socket: TLSSocket | undefined;
  try {
    const proxy = proxyFor(endpoint);
    const route = proxy ? { socket: await tunnel(proxy, endpoint, deadline.signal) } : { port };
    socket = connect({
      ...route,
      host,
      servername: isIP(host) ? undefined : host,
      secureContext,
      rejectUnauthorized: false,
    });
    await once(socket, "secureConnect", { signal: deadline.signal });
    return socket.setNoDelay();
  } catch (error) {
    socket?.destroy();
    throw requestError(error, endpoint);
  } finally {
    clearTimeout(timer);
  }
}

/** Whether `insecure` is in force. A fingerprint or a CA outranks it, so a stray variable cannot undo either. */
export const skipsVerification = ({ insecure, fingerprint, caCertificate }: Trust): boolean =>
  insecure === true && !fingerprint && !caCertificate;

/** Why the certificate of a connection is not to be trusted. The result is `undefined` if it is trusted. */
export function distrustReason(socket: TLSSocket, seen: string, connection: Trust): string | undefined {
  if (connection.fingerprint) {
    if (connection.fingerprint.includes(seen.replaceAll(":", ""))) return undefined;
    return `it does not match ${connection.fingerprint.length > 1 ? "any" : "the"} pinned fingerprint`;
  }
  return socket.authorized || skipsVerification(connection) ? undefined : String(socket.authorizationError);
}

let withoutAuthorities: SecureContext | undefined;

/** The authorities that a connection's certificate is checked against. */
export function secureContextFor({ fingerprint, caCertificate }: Trust): SecureContext {
  // Loading the usual roots is slow, and a pinned fingerprint has no use for them.
  if (fingerprint) return (withoutAuthorities ??= createSecureContext({ ca: [] }));
  // A partial chain lets an issuing CA be trusted without the root above it.
  return createSecureContext({ ca: caCertificate, allowPartialTrustChain: caCertificate !== undefined });
}

/** Hands a socket to HTTP only once its certificate is trusted, so that no byte can be written before. */
export class VerifyingAgent extends Agent {
  /** The SHA-256 of the certificate last accepted. */
  fingerprint = "";
  /** The size of that certificate's key, if it is an RSA or a DSA key. */
  keyBits?: number;
  private context?: SecureContext;

  constructor(private readonly connection: Connection) {
    super({ keepAlive: true });
  }

  override createConnection(_options: unknown, done: (error: Error | null, socket: Duplex) => void): undefined {
    this.open().then(
      (socket) => {
        done(null, socket);
      },
      done as (error: unknown) => void,
    );
  }

  private async open(): Promise<TLSSocket> {
    const { endpoint, timeoutSeconds, advice } = this.connection;
    this.context ??= secureContextFor(this.connection);
    const socket = await handshake(endpoint, timeoutSeconds, this.context);
    const certificate = socket.getPeerX509Certificate();
    const seen = certificate?.fingerprint256 ?? "";
    const reason = distrustReason(socket, seen, this.connection);
    if (reason === undefined) {
      this.fingerprint = seen;
      this.keyBits = certificate?.publicKey.asymmetricKeyDetails?.modulusLength;
      return socket;
    }
    socket.destroy();
    throw new CertificateError(
      `The certificate of ${endpoint.address} is not trusted (${reason}), so nothing was sent. ${advice.trustOrigin} ` +
        `The certificate's SHA-256 fingerprint is ${seen}. If that is your cluster's, ${advice.trust(seen)}.`,
    );
  }
}
