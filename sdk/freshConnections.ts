import { runtime } from "@pulumi/pulumi";

/**
 * Gives each inline program connections of its own to the engine.
 *
 * gRPC otherwise shares them by port across the process, and remembers that a finished engine's port is dead. When a
 * later engine happens to get that port, the program's first call fails. Under jest that failure is hidden, so the
 * engine takes the program for empty and `up` deletes every resource. Pulumi has no public setting for this.
 */
export function useFreshConnections(): void {
  const { grpcClientOptions } = runtime as unknown as { grpcClientOptions: Record<string, unknown> };
  grpcClientOptions["grpc.use_local_subchannel_pool"] = 1;
}
