// `npm run generate` writes this file from the declarations in provider/. Do not edit it.
import * as pulumi from "@pulumi/pulumi";
import type { TargetArgs } from "../connection";
import { ResourceKind } from "../registration";
import type { Connection } from "./connection";

/** The inputs of {@link IdpAuthentication}. */
export interface IdpAuthenticationArgs extends TargetArgs {
  /** The cluster's name for the identity provider. */
  idpName: pulumi.Input<string>;
  /** The identity provider's SAML metadata, as XML. Line ends never count as a change. */
  idpMetadata: pulumi.Input<string>;
  /**
   * Whether logins to the UI go through the identity provider. A cluster's first configuration must be applied with
   * `false` first. Turning it on is refused unless an IdP admin has `administrator`.
   */
  enabled: pulumi.Input<boolean>;
}

const kind = new ResourceKind(
  "IdpAuthentication",
  [
    "idpConfigurationId",
    "spMetadataUrl",
    "serviceProviderCertificate",
    "idpName",
    "idpMetadata",
    "enabled",
    "cluster",
    "connection",
  ],
  ["connection"],
  {},
);

/**
 * A cluster's single sign-on through a SAML identity provider. To import a configuration, give its ID or its
 * name. Deleting the resource disables and removes the configuration.
 */
export class IdpAuthentication extends pulumi.dynamic.Resource {
  /** The resource's Pulumi type. */
  static readonly __pulumiType = "pulumi-nodejs:dynamic/element:IdpAuthentication";

  /** Whether a resource is of this kind, either as a dynamic resource or as the plugin's. */
  static override isInstance(obj: unknown): obj is IdpAuthentication {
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
  ): IdpAuthentication {
    return new IdpAuthentication(name, args as IdpAuthenticationArgs, { ...opts, id: pulumi.output(id).apply(String) });
  }

  /** The cluster's ID for the configuration, and the resource's ID. */
  declare readonly idpConfigurationId: pulumi.Output<string>;
  /** Where the identity provider gets the cluster's own SAML metadata. */
  declare readonly spMetadataUrl: pulumi.Output<string>;
  /** The cluster's SAML certificate, as PEM text. */
  declare readonly serviceProviderCertificate: pulumi.Output<string>;
  /** The cluster's name for the identity provider. */
  declare readonly idpName: pulumi.Output<string>;
  /** The identity provider's SAML metadata, as XML. Line ends never count as a change. */
  declare readonly idpMetadata: pulumi.Output<string>;
  /**
   * Whether logins to the UI go through the identity provider. A cluster's first configuration must be applied with
   * `false` first. Turning it on is refused unless an IdP admin has `administrator`.
   */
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
  constructor(name: string, args: IdpAuthenticationArgs, opts?: pulumi.CustomResourceOptions) {
    super(...kind.registration(name, args, opts));
  }
}
