// `npm run generate` writes this file from the declarations in provider/. Do not edit it.
import * as pulumi from "@pulumi/pulumi";
import type { TargetArgs } from "../connection";
import { ResourceKind } from "../registration";
import type { Connection } from "./connection";

/** The inputs of {@link ClusterAdminAllowlist}. */
export interface ClusterAdminAllowlistArgs extends TargetArgs {
  /** Who may have an account. An entry covers one account, which need not exist. */
  usernames: pulumi.Input<readonly pulumi.Input<string>[]>;
  /**
   * Whether an update removes the accounts that a refresh found unlisted. Otherwise it fails and names them. The
   * default is `false`.
   */
  removeUnlisted?: pulumi.Input<boolean>;
}

const kind = new ResourceKind(
  "ClusterAdminAllowlist",
  ["unlisted", "usernames", "removeUnlisted", "cluster", "connection"],
  ["connection"],
  { removeUnlisted: false },
);

/** Makes every account that is not listed count as drift. Deleting it changes nothing on the cluster. */
export class ClusterAdminAllowlist extends pulumi.dynamic.Resource {
  /** The resource's Pulumi type. */
  static readonly __pulumiType = "pulumi-nodejs:dynamic/element:ClusterAdminAllowlist";

  /** Whether a resource is of this kind, either as a dynamic resource or as the plugin's. */
  static override isInstance(obj: unknown): obj is ClusterAdminAllowlist {
    return kind.isInstance(obj);
  }

  /** The usernames that the last refresh found unlisted. */
  declare readonly unlisted: pulumi.Output<string[]>;
  /** Who may have an account. An entry covers one account, which need not exist. */
  declare readonly usernames: pulumi.Output<string[]>;
  /**
   * Whether an update removes the accounts that a refresh found unlisted. Otherwise it fails and names them. The
   * default is `false`.
   */
  declare readonly removeUnlisted: pulumi.Output<boolean>;
  /** The name of a cluster under the setting `element:clusters`, to use in place of the default cluster. */
  declare readonly cluster: pulumi.Output<string | undefined>;
  /** The settings of a cluster to use in place of the default cluster. It is always secret. */
  declare readonly connection: pulumi.Output<Connection | undefined>;

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: ClusterAdminAllowlistArgs, opts?: pulumi.CustomResourceOptions) {
    super(...kind.registration(name, args, opts));
  }
}
