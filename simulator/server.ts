import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createServer, type Server } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Certificate } from "./certificate";
import type { HttpRequest } from "./exchange";
import type { Outcome } from "./faults";

/** The simulator's HTTPS listener: sockets, latency and traffic counts. */
export class Listener {
  readonly traffic = { connections: 0, peakInFlight: 0 };
  private readonly server: Server;
  private readonly sockets = new Set<Socket>();
  private inFlight = 0;

  constructor(
    certificate: Certificate,
    private readonly latencyMs: number,
    private readonly answer: (request: HttpRequest) => Outcome,
  ) {
    this.server = createServer({ ...certificate, keepAliveTimeout: 60_000 }, (request, response) => {
      this.serve(request, response).catch(() => response.destroy());
    });
    this.server.on("secureConnection", () => this.traffic.connections++);
    this.server.on("connection", (socket: Socket) => {
      this.sockets.add(socket);
      socket.on("close", () => this.sockets.delete(socket));
    });
  }

  /** Resolves to the port. */
  async listen(host: string, port: number): Promise<number> {
    await once(this.server.listen(port, host), "listening");
    return (this.server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    if (!this.server.listening) return;
    const closed = once(this.server.close(), "close");
    this.cutConnections();
    await closed;
  }

  present(certificate: Certificate): void {
    this.server.setSecureContext(certificate);
    this.cutConnections();
  }

  private cutConnections(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    this.traffic.peakInFlight = Math.max(this.traffic.peakInFlight, ++this.inFlight);
    // A response closes some time after its client has it, and may already have sent the next request.
    const land = (): void => {
      response.off("close", land);
      this.inFlight--;
    };
    response.on("close", land);
    const { method: verb = "", url: path = "", headers } = request;
    const ip = request.socket.remoteAddress ?? "";
    const body = await text(request);
    // Half of the wait falls on each side, so that requests overtake both each other and each other's replies.
    await this.travel();
    const outcome = this.answer({ verb, path, authorization: headers.authorization ?? "", body, ip });
    await this.travel();
    if (outcome === "reset") response.destroy();
    if (outcome === "reset" || outcome === "hang" || response.closed) return;
    land();
    response.writeHead(outcome.status, outcome.headers).end(outcome.body);
  }

  private async travel(): Promise<void> {
    if (this.latencyMs > 0) await sleep(this.latencyMs / 2);
  }
}
