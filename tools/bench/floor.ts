/* eslint-disable @typescript-eslint/no-require-imports -- an import would be serialised into each resource's state */
import * as pulumi from "@pulumi/pulumi";
import type * as Requests from "./bareRequests";
import type { AdminArgs } from "./workload";

type Provider = pulumi.dynamic.ResourceProvider<AdminArgs, AdminArgs>;

const REQUESTS = require.resolve("./bareRequests");

/** It shows what the engine alone costs. */
export const doNothing: Provider = {
  create: (inputs) => Promise.resolve({ id: inputs.username, outs: inputs }),
  diff: () => Promise.resolve({ changes: false }),
};

/** It shows the least that any provider could take for the same work. */
export const requestsOnly: Provider = {
  create: async (inputs) => ({ id: await (require(REQUESTS) as typeof Requests).add(inputs), outs: inputs }),
  diff: () => Promise.resolve({ changes: false }),
  async read(id, props) {
    if (props) await (require(REQUESTS) as typeof Requests).verify(props);
    return { id, props };
  },
  delete: (id) => (require(REQUESTS) as typeof Requests).remove(id),
};

/** A dynamic resource with the same inputs and the same secret as a ClusterAdmin. */
export class FloorResource extends pulumi.dynamic.Resource {
  constructor(provider: Provider, args: AdminArgs) {
    super(
      provider,
      args.username,
      { ...args, password: pulumi.secret(args.password) },
      { additionalSecretOutputs: ["password"] },
    );
  }
}
