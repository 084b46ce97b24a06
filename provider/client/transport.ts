import type { Duplex } from "node:stream";
import type { Got, Request } from "got";
import { stringifyExactJson } from "../util/exactJson";
import type { Connection } from "./connection";
import { ElementError } from "./errors";
import { type HttpReply, notElement } from "./reply";
import { requestError, VerifyingAgent } from "./tls";

const MAX_REPLY_BYTES = 32 * 1024 * 1024;

/** How long a request may still take once the run is cancelled. A write that is answered in time goes into state. */
const CANCEL_GRACE_MS = 2000;

export interface Login {
  username: string;
  password: string;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- a plan that makes no request must not wait for got to load
const loadGot = (): Got => (require("got") as { got: Got }).got;

/** `call` names the request in a message. */
async function receive(request: Request, call: string): Promise<HttpReply> {
  // If the server switches protocols, Node hands over the socket and the request never ends.
  request.once("upgrade", (_: unknown, socket: Duplex) => {
    socket.destroy();
    request.destroy(notElement(call, "HTTP 101", 101));
  });
  const chunks: Buffer[] = [];
  for await (const chunk of request) {
    if (request.downloadProgress.transferred > MAX_REPLY_BYTES) throw notElement(call, "more than 32 MB");
    chunks.push(chunk as Buffer);
  }
  const { statusCode = 0, headers } = request.response ?? {};
  const body = Buffer.concat(chunks).toString();
  return { status: statusCode, body, retryAfter: headers?.["retry-after"], date: headers?.date };
}

/** Sends single HTTPS requests to one cluster, over verified connections that are kept alive. */
export class Transport {
  private readonly agent: VerifyingAgent;
  private readonly got: Got;
  private readonly inFlight = new Set<Request>();

  constructor(
    private readonly connection: Connection,
    private readonly cancellation?: AbortSignal,
    got = loadGot(),
  ) {
    this.agent = new VerifyingAgent(connection);
    // A stream of got's is retried only if someone listens for that. The client has retries of its own, which know Element's errors.
    this.got = got.extend({
      method: "POST",
      headers: { "content-type": "application/json-rpc", "user-agent": "pulumi-netapp-element" },
      agent: { https: this.agent },
      timeout: { request: connection.timeoutSeconds * 1000 },
      followRedirect: false,
      throwHttpErrors: false,
      decompress: false,
    });
    cancellation?.addEventListener("abort", () => {
      for (const request of this.inFlight) this.cancelAfterGrace(request);
    });
  }

  get fingerprint(): string {
    return this.agent.fingerprint;
  }

  get keyBits(): number | undefined {
    return this.agent.keyBits;
  }

  /** `secrets` are struck from the message of a failure. */
  async post(
    version: string,
    login: Login,
    call: { method: string; params: object },
    secrets: Iterable<string>,
  ): Promise<HttpReply> {
    const { endpoint } = this.connection;
    const request = this.got.stream(`https://${endpoint.address}/json-rpc/${version}`, {
      body: stringifyExactJson({ ...call, id: 1 }),
      headers: { authorization: `Basic ${Buffer.from(`${login.username}:${login.password}`).toString("base64")}` },
    });
    this.inFlight.add(request);
    if (this.cancellation?.aborted) this.cancelAfterGrace(request);
    try {
      return await receive(request, `${call.method} on ${endpoint.address}`);
    } catch (error) {
      throw requestError(error, endpoint, secrets);
    } finally {
      this.inFlight.delete(request);
    }
  }

  close(): void {
    this.agent.destroy();
  }

  private cancelAfterGrace(request: Request): void {
    setTimeout(() => {
      request.destroy(new ElementError(`The run was cancelled before ${this.connection.endpoint.address} answered.`));
    }, CANCEL_GRACE_MS).unref();
  }
}
