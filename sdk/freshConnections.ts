// Gives each inline program of this process connections of its own to its engine.
//
// gRPC otherwise shares them by port across the process, and remembers that a finished engine's port is dead. When a later
// engine happens to get that port, the program's first call fails, before any constructor has run. Under jest that failure is
// hidden, so the engine takes the program for empty and `up` deletes every resource. Pulumi has no public setting for this.
import { runtime } from "@pulumi/pulumi";

type Options = Record<string, unknown>;

const { grpcClientOptions, grpcChannelOptions } = runtime as unknown as {
  /** The oldest SDKs that we support have the channel's options alone. */
  grpcClientOptions?: Options;
  grpcChannelOptions: Options;
};

(grpcClientOptions ?? grpcChannelOptions)["grpc.use_local_subchannel_pool"] = 1;
