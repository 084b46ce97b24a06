import { stringifyExactJson } from "../util/exactJson";
import type { Connection } from "./connection";
import { ElementError } from "./errors";
import { type HttpReply, notElement } from "./reply";
import { sendWithGot } from "./senders";
import { requestError, VerifyingAgent } from "./tls";

const MAX_REPLY_BYTES = 32 * 1024 * 1024;

/** How long a request may still take once the run is cancelled. A write that is answered in time goes into state. */
const CANCEL_GRACE_MS = 2000;

export interface Login {
  username: string;
  password: string;
}

/** Sends single HTTPS requests to one cluster, over verified connections that are kept alive. */
export class Transport {
  private readonly agent: VerifyingAgent;
  private readonly inFlight = new Set<AbortController>();

  constructor(
    private readonly connection: Connection,
    private readonly cancellation?: AbortSignal,
    private readonly send = sendWithGot,
  ) {
    this.agent = new VerifyingAgent(connection);
    cancellation?.addEventListener("abort", () => {
      for (const controller of this.inFlight) this.abortAfterGrace(controller);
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
    request: { method: string; params: object },
    secrets: Iterable<string>,
  ): Promise<HttpReply> {
    const { endpoint, timeoutSeconds } = this.connection;
    const controller = new AbortController();
    this.inFlight.add(controller);
    if (this.cancellation?.aborted) this.abortAfterGrace(controller);
    const timer = setTimeout(() => {
      controller.abort(requestError({ code: "ETIMEDOUT" }, endpoint));
    }, timeoutSeconds * 1000);
    try {
      return await this.send({
        url: `https://${endpoint.address}/json-rpc/${version}`,
        body: stringifyExactJson({ ...request, id: 1 }),
        headers: {
          authorization: `Basic ${Buffer.from(`${login.username}:${login.password}`).toString("base64")}`,
          "content-type": "application/json-rpc",
          "user-agent": "pulumi-netapp-element",
        },
        agent: this.agent,
        signal: controller.signal,
        onProgress(bytes) {
          if (bytes <= MAX_REPLY_BYTES) return;
          controller.abort(notElement(`${request.method} on ${endpoint.address}`, "more than 32 MB"));
        },
      });
    } catch (error) {
      throw controller.signal.aborted ? controller.signal.reason : requestError(error, endpoint, secrets);
    } finally {
      clearTimeout(timer);
      this.inFlight.delete(controller);
    }
  }

  close(): void {
    this.agent.destroy();
  }

  private abortAfterGrace(controller: AbortController): void {
    setTimeout(() => {
      controller.abort(new ElementError(`The run was cancelled before ${this.connection.endpoint.address} answered.`));
    }, CANCEL_GRACE_MS).unref();
  }
}
