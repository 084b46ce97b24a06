// `npm run generate` writes this file from the declarations in provider/. Do not edit it.
import * as pulumi from "@pulumi/pulumi";
import type { TargetArgs } from "../connection";
import { ResourceKind } from "../registration";
import type { Connection } from "./connection";

/** The inputs of {@link LoginBanner}. */
export interface LoginBannerArgs extends TargetArgs {
  /** The text, of up to 4,096 characters. Line ends never count as a change. */
  banner: pulumi.Input<string>;
  /** Whether the login page shows the banner. The default is `true`. */
  enabled?: pulumi.Input<boolean>;
}

const kind = new ResourceKind("LoginBanner", ["banner", "enabled", "cluster", "connection"], ["connection"], {
  enabled: true,
});

/**
 * A cluster's one login banner. Creating the resource takes the banner over, and deleting it disables and empties
 * the banner.
 */
export class LoginBanner extends pulumi.dynamic.Resource {
  /** The resource's Pulumi type. */
  static readonly __pulumiType = "pulumi-nodejs:dynamic/element:LoginBanner";

  /** Whether a resource is of this kind, either as a dynamic resource or as the plugin's. */
  static override isInstance(obj: unknown): obj is LoginBanner {
    return kind.isInstance(obj);
  }

  /**
   * Reads an object that this stack does not manage.
   *
   * @param name - The resource's name in the stack.
   * @param id - What the `import` option would take for the object.
   * @param args - The cluster to read from, if it is not the default one.
   * @param opts - Pulumi's resource options.
   */
  static get(
    name: string,
    id: pulumi.Input<string | number>,
    args?: TargetArgs,
    opts?: pulumi.CustomResourceOptions,
  ): LoginBanner {
    return new LoginBanner(name, args as LoginBannerArgs, { ...opts, id: pulumi.output(id).apply(String) });
  }

  /** The text, of up to 4,096 characters. Line ends never count as a change. */
  declare readonly banner: pulumi.Output<string>;
  /** Whether the login page shows the banner. The default is `true`. */
  declare readonly enabled: pulumi.Output<boolean>;
  /** The name of a cluster under the setting `element:clusters`, to use in place of the default cluster. */
  declare readonly cluster: pulumi.Output<string | undefined>;
  /** The settings of a cluster to use in place of the default cluster. It is always secret. */
  declare readonly connection: pulumi.Output<Connection | undefined>;

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: LoginBannerArgs, opts?: pulumi.CustomResourceOptions) {
    super(...kind.registration(name, args, opts));
  }
}
