// The built plugin in a process of its own, with a gRPC client in the place of the engine.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { credentials } from "@grpc/grpc-js";
import { ResourceProviderClient } from "@pulumi/pulumi/proto/provider_grpc_pb";
import { ConfigureRequest } from "@pulumi/pulumi/proto/provider_pb";
import { Struct } from "google-protobuf/google/protobuf/struct_pb";
import { ROOT } from "./paths";

export const PLUGIN = join(ROOT, "dist", "plugin", "plugin.cjs");

const REPORT_MEMORY = 'process.on("exit", () => console.log(process.resourceUsage().maxRSS / 1024));';

type Callback<Response> = (error: Error | null, response: Response) => void;

export class PluginProcess {
  private constructor(
    private readonly child: ChildProcess & { stdout: NodeJS.ReadableStream },
    private readonly client: ResourceProviderClient,
  ) {}

  /** Starts and configures the plugin. Its settings come from `config`, and else from `env`. */
  static async start(env: Record<string, string>, config: Record<string, string> = {}): Promise<PluginProcess> {
    const args = ["-e", `${REPORT_MEMORY} require(process.argv[1]);`, PLUGIN];
    const child = spawn(process.execPath, args, { env, stdio: ["pipe", "pipe", "inherit"] });
    const [port] = (await once(child.stdout, "data")) as [Buffer];
    const address = `127.0.0.1:${port.toString().trim()}`;
    const client = new ResourceProviderClient(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
    const plugin = new PluginProcess(child, client);
    await plugin.call("configure", new ConfigureRequest().setArgs(Struct.fromJavaScript(config)));
    return plugin;
  }

  call<Response>(
    method: "configure" | "check" | "diff" | "create" | "read" | "delete" | "cancel",
    request: object,
  ): Promise<Response> {
    const send = this.client[method].bind(this.client) as unknown as (
      request: object,
      done: Callback<Response>,
    ) => void;
    return new Promise((resolve, reject) => {
      send(request, (error, response) => {
        if (error) reject(error);
        else resolve(response);
      });
    });
  }

  /** Resolves to the plugin's peak memory, in megabytes. */
  async stop(): Promise<number> {
    this.client.close();
    this.child.kill();
    const [megabytes] = (await once(this.child.stdout, "data")) as [Buffer];
    return Number(megabytes.toString());
  }
}
