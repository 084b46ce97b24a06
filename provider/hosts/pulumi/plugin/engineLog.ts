import { promisify } from "node:util";
import { credentials } from "@grpc/grpc-js";
import { EngineClient } from "@pulumi/pulumi/proto/engine_grpc_pb";
import { LogRequest, LogSeverity } from "@pulumi/pulumi/proto/engine_pb";
import type { Log } from "../../../lifecycle/messages";
import { escapeCommands } from "../../../util/quote";

/** Sends messages to the engine, which shows each under its resource. */
export class EngineLog {
  private client?: EngineClient;
  private readonly pending = new Set<Promise<void>>();

  constructor(private readonly address: string | undefined) {}

  /** The log of one resource. With no URN, the messages appear under the stack. */
  for(urn = ""): Log {
    return (severity, message) => {
      const text = escapeCommands(message);
      const request = new LogRequest().setUrn(urn).setMessage(text);
      request.setSeverity(severity === "warning" ? LogSeverity.WARNING : LogSeverity.INFO);
      // A message that the engine does not take goes to standard error, so that no warning is lost.
      const sent = this.send(request)
        .catch(() => void process.stderr.write(`${severity}: ${text}\n`))
        .finally(() => this.pending.delete(sent));
      this.pending.add(sent);
    };
  }

  /** Waits for the messages so far. The engine may end the operation as soon as it has a call's answer. */
  async flush(): Promise<void> {
    await Promise.all(this.pending);
  }

  private async send(request: LogRequest): Promise<void> {
    if (this.address === undefined) throw new Error("The plugin was started without an engine.");
    this.client ??= new EngineClient(this.address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
    await promisify<LogRequest, unknown>(this.client.log.bind(this.client))(request);
  }
}
