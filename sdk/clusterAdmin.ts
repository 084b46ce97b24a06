import * as pulumi from "@pulumi/pulumi";
import type { Inputs } from "../provider/resources/clusterAdmin/fields";
import type { Connection, TargetArgs } from "./connection";
import { registration } from "./registration";

/** An access type. The documented ones complete in an editor; a cluster may know others. */
export type AccessType =
  | "accounts"
  | "administrator"
  | "clusterAdmin"
  | "clusterAdmins"
  | "drives"
  | "nodes"
  | "read"
  | "reporting"
  | "repositories"
  | "supportAdmin"
  | "volumes"
  | "write"
  | (string & {});

/** Who checks an admin's password: the cluster, an LDAP directory or a SAML identity provider. */
export type AuthMethod = "Cluster" | "Ldap" | "Idp";

/** The inputs of a {@link ClusterAdmin}. */
export interface ClusterAdminArgs extends TargetArgs {
  /** A login name, an LDAP distinguished name, or a SAML `attribute=value`. Changing it replaces the account. */
  username: pulumi.Input<string>;
  /** What the admin may do. Order and repeats do not matter. */
  access: pulumi.Input<readonly pulumi.Input<AccessType>[]>;
  /** Must be `true`, to accept NetApp's End User License Agreement. */
  acceptEula: pulumi.Input<boolean>;
  /** Needed to create a local admin, and refused for others. Always secret. When absent it is not managed. */
  password?: pulumi.Input<string>;
  /** Any JSON object of at most 1,000 bytes. Default `{}`. */
  attributes?: pulumi.Input<Record<string, unknown> | null>;
  /** Default `"Cluster"`. Changing it replaces the account. */
  authMethod?: pulumi.Input<AuthMethod>;
  /** Whether a refresh logs in as the account to see that its password still holds. Default `true`. */
  verifyPassword?: pulumi.Input<boolean>;
}

const register = registration<keyof Inputs | "clusterAdminId">("ClusterAdmin", {
  username: "plain",
  access: "plain",
  acceptEula: "plain",
  password: "secret",
  attributes: "plain",
  authMethod: "plain",
  verifyPassword: "plain",
  clusterAdminId: "plain",
});

/** An account that can log in to a cluster. The `import` option adopts an existing one by its ID or username. */
export class ClusterAdmin extends pulumi.dynamic.Resource {
  /**
   * Reads an account that this stack does not manage.
   *
   * @param name - The resource's name in the stack.
   * @param id - The account's ID or username.
   * @param args - The cluster to read from, if not the default one.
   * @param opts - Pulumi's resource options.
   */
  static get(
    name: string,
    id: pulumi.Input<string | number>,
    args?: TargetArgs,
    opts?: pulumi.CustomResourceOptions,
  ): ClusterAdmin {
    return new ClusterAdmin(name, args as ClusterAdminArgs, { ...opts, id: pulumi.output(id).apply(String) });
  }

  /** The cluster's number for the account. The resource's ID is the same, as a string. */
  declare readonly clusterAdminId: pulumi.Output<number>;
  /** The name as declared. */
  declare readonly username: pulumi.Output<string>;
  /** What the admin may do. */
  declare readonly access: pulumi.Output<string[]>;
  /** Always `true`. */
  declare readonly acceptEula: pulumi.Output<boolean>;
  /** The password, if it is managed. Secret. */
  declare readonly password: pulumi.Output<string | undefined>;
  /** The account's free-form JSON. */
  declare readonly attributes: pulumi.Output<Record<string, unknown>>;
  /** Who checks the password. */
  declare readonly authMethod: pulumi.Output<AuthMethod>;
  /** Whether a refresh tries the password. */
  declare readonly verifyPassword: pulumi.Output<boolean>;
  /** The name under `element:clusters`, if one was given. */
  declare readonly cluster: pulumi.Output<string | undefined>;
  /** The settings given in code, if any. Secret. */
  declare readonly connection: pulumi.Output<Connection | undefined>;

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: ClusterAdminArgs, opts?: pulumi.CustomResourceOptions) {
    super(...register(name, args, opts));
  }
}
