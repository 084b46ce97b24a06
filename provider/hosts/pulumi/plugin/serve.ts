import { Server, ServerCredentials, type UntypedServiceImplementation } from "@grpc/grpc-js";
import { ResourceProviderService } from "@pulumi/pulumi/proto/provider_grpc_pb";
import { exitWithEngine } from "../../watchdog";
import { exitOnSignals } from "../process";

/** The engine's own limit on the size of a message. */
const MAX_MESSAGE_BYTES = 400 * 1024 * 1024;

/** Serves a provider on loopback, and prints its port for the engine. */
export function serve(service: UntypedServiceImplementation): void {
  exitOnSignals();
  // On Windows the parent is the launcher's shell, which outlives the engine. The engine's pipe to our input does not.
  if (process.platform === "win32") process.stdin.once("end", () => process.exit(0)).resume();
  else exitWithEngine();
  const server = new Server({ "grpc.max_receive_message_length": MAX_MESSAGE_BYTES, "grpc.enable_channelz": 0 });
  server.addService(ResourceProviderService, service);
  server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (error, port) => {
    if (error) throw error;
    process.stdout.write(`${port}\n`);
  });
}
