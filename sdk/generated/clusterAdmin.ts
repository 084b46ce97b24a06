// `npm run generate` writes this file from the declarations in provider/. Do not edit it.
import * as pulumi from "@pulumi/pulumi";
import type { TargetArgs } from "../connection";
import { ResourceKind } from "../registration";
import type { Connection } from "./connection";

/** An access type. These are the documented ones, and a cluster may know others. */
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

/** The inputs of {@link ClusterAdmin}. */
export interface ClusterAdminArgs extends TargetArgs {
  /**
   * A login name, an LDAP distinguished name or a SAML `attribute=value`, of up to 1,024 characters. A new name
   * replaces the account.
   */
  username: pulumi.Input<string>;
  /** What the admin may do. The order of the types does not matter. */
  access: pulumi.Input<readonly pulumi.Input<AccessType>[]>;
  /** Must be `true`. It accepts NetApp's End User License Agreement. */
  acceptEula: pulumi.Input<boolean>;
  /**
   * The password of a local admin. It is needed to create the account. Without it, the password of an existing
   * account is not managed. It is always secret.
   */
  password?: pulumi.Input<string>;
  /** Any JSON object of up to 1,000 bytes. The order of its keys does not matter. The default is `{}`. */
  attributes?: pulumi.Input<Record<string, unknown> | null>;
  /** Who checks the admin's password. A new method replaces the account. The default is `"Cluster"`. */
  authMethod?: pulumi.Input<AuthMethod>;
  /** When the account ends: an ISO 8601 time, or a date for midnight UTC. The first apply from then on removes it. */
  expiresAt?: pulumi.Input<string>;
  /** Whether a refresh logs in once as the account, to see that its password is still valid. The default is `true`. */
  verifyPassword?: pulumi.Input<boolean>;
  /**
   * Whether an update that changes the password or takes access away also ends the admin's UI sessions. The default
   * is `true`.
   */
  endSessions?: pulumi.Input<boolean>;
}

const kind = new ResourceKind(
  "ClusterAdmin",
  [
    "clusterAdminId",
    "expired",
    "username",
    "access",
    "acceptEula",
    "password",
    "attributes",
    "authMethod",
    "expiresAt",
    "verifyPassword",
    "endSessions",
    "cluster",
    "connection",
  ],
  ["password", "connection"],
  { attributes: {}, authMethod: "Cluster", verifyPassword: true, endSessions: true },
);

/**
 * An account that can log in to a cluster: a local admin, an LDAP user or group, or a single sign-on mapping. To
 * import one, give its ID or its username.
 */
export class ClusterAdmin extends pulumi.dynamic.Resource {
  /** The resource's Pulumi type. */
  static readonly __pulumiType = "pulumi-nodejs:dynamic/element:ClusterAdmin";

  /** Whether a resource is of this kind, either as a dynamic resource or as the plugin's. */
  static override isInstance(obj: unknown): obj is ClusterAdmin {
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
  ): ClusterAdmin {
    return new ClusterAdmin(name, args as ClusterAdminArgs, { ...opts, id: pulumi.output(id).apply(String) });
  }

  /** The cluster's number for the account. The resource's ID is the same number, as text. */
  declare readonly clusterAdminId: pulumi.Output<number>;
  /** Whether the account has ended, and so has no number. It is absent if the resource has no end date. */
  declare readonly expired: pulumi.Output<boolean | undefined>;
  /**
   * A login name, an LDAP distinguished name or a SAML `attribute=value`, of up to 1,024 characters. A new name
   * replaces the account.
   */
  declare readonly username: pulumi.Output<string>;
  /** What the admin may do. The order of the types does not matter. */
  declare readonly access: pulumi.Output<string[]>;
  /** Must be `true`. It accepts NetApp's End User License Agreement. */
  declare readonly acceptEula: pulumi.Output<boolean>;
  /**
   * The password of a local admin. It is needed to create the account. Without it, the password of an existing
   * account is not managed. It is always secret.
   */
  declare readonly password: pulumi.Output<string | undefined>;
  /** Any JSON object of up to 1,000 bytes. The order of its keys does not matter. The default is `{}`. */
  declare readonly attributes: pulumi.Output<Record<string, unknown>>;
  /** Who checks the admin's password. A new method replaces the account. The default is `"Cluster"`. */
  declare readonly authMethod: pulumi.Output<AuthMethod>;
  /** When the account ends: an ISO 8601 time, or a date for midnight UTC. The first apply from then on removes it. */
  declare readonly expiresAt: pulumi.Output<string | undefined>;
  /** Whether a refresh logs in once as the account, to see that its password is still valid. The default is `true`. */
  declare readonly verifyPassword: pulumi.Output<boolean>;
  /**
   * Whether an update that changes the password or takes access away also ends the admin's UI sessions. The default
   * is `true`.
   */
  declare readonly endSessions: pulumi.Output<boolean>;
  /** The name of a cluster under the setting `element:clusters`, to use in place of the default cluster. */
  declare readonly cluster: pulumi.Output<string | undefined>;
  /** The settings of a cluster to use in place of the default cluster. It is always secret. */
  declare readonly connection: pulumi.Output<Connection | undefined>;

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: ClusterAdminArgs, opts?: pulumi.CustomResourceOptions) {
    super(...kind.registration(name, args, opts));
  }
}
