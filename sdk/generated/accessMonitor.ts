// `npm run generate` writes this file from the declarations in provider/. Do not edit it.
import * as pulumi from "@pulumi/pulumi";
import type { TargetArgs } from "../connection";
import { ResourceKind } from "../registration";
import type { Connection } from "./connection";

/** The inputs of {@link AccessMonitor}. */
export interface AccessMonitorArgs extends TargetArgs {
  /**
   * Changes up to this time are accounted for. It is an ISO 8601 time, or a date for midnight UTC, and at most a
   * day ahead unless the monitor has advised it.
   */
  reviewedUntil: pulumi.Input<string>;
  /**
   * The accounts whose changes are expected. So is the provider's own account, unless that is the primary admin.
   * The default is `[]`.
   */
  trustedUsers?: pulumi.Input<readonly pulumi.Input<string>[]>;
  /**
   * Whether to only warn of events that left the log before the monitor saw them. Otherwise they are drift. The
   * default is `false`.
   */
  allowGaps?: pulumi.Input<boolean>;
}

const kind = new ResourceKind(
  "AccessMonitor",
  ["changes", "reviewedUntil", "trustedUsers", "allowGaps", "cluster", "connection"],
  ["connection"],
  { trustedUsers: [], allowGaps: false },
);

/**
 * Makes every change to who can log in count as drift, unless a trusted user or the provider's own account made
 * it. It reads the event log, and writes nothing to the cluster.
 */
export class AccessMonitor extends pulumi.dynamic.Resource {
  /** The resource's Pulumi type. */
  static readonly __pulumiType = "pulumi-nodejs:dynamic/element:AccessMonitor";

  /** Whether a resource is of this kind, either as a dynamic resource or as the plugin's. */
  static override isInstance(obj: unknown): obj is AccessMonitor {
    return kind.isInstance(obj);
  }

  /** The changes that refreshes have found and nobody has reviewed, oldest first. Each is one sentence. */
  declare readonly changes: pulumi.Output<string[]>;
  /**
   * Changes up to this time are accounted for. It is an ISO 8601 time, or a date for midnight UTC, and at most a
   * day ahead unless the monitor has advised it.
   */
  declare readonly reviewedUntil: pulumi.Output<string>;
  /**
   * The accounts whose changes are expected. So is the provider's own account, unless that is the primary admin.
   * The default is `[]`.
   */
  declare readonly trustedUsers: pulumi.Output<string[]>;
  /**
   * Whether to only warn of events that left the log before the monitor saw them. Otherwise they are drift. The
   * default is `false`.
   */
  declare readonly allowGaps: pulumi.Output<boolean>;
  /** The name of a cluster under the setting `element:clusters`, to use in place of the default cluster. */
  declare readonly cluster: pulumi.Output<string | undefined>;
  /** The settings of a cluster to use in place of the default cluster. It is always secret. */
  declare readonly connection: pulumi.Output<Connection | undefined>;

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: AccessMonitorArgs, opts?: pulumi.CustomResourceOptions) {
    super(...kind.registration(name, args, opts));
  }
}
