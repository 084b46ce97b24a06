// `npm run generate` writes this file from the declarations in provider/. Do not edit it.
import * as pulumi from "@pulumi/pulumi";
import type { TargetArgs } from "../connection";
import { ResourceKind } from "../registration";
import type { Connection } from "./connection";

/** Whether the cluster searches the directory for a user, or builds the user's name from a template. */
export type LdapAuthType = "SearchAndBind" | "DirectBind";

/** How the cluster finds a user's groups. */
export type LdapGroupSearchType = "ActiveDirectory" | "MemberDN" | "NoGroups" | "CustomFilter";

/** The inputs of {@link LdapAuthentication}. */
export interface LdapAuthenticationArgs extends TargetArgs {
  /**
   * The directory's servers, as `ldap://` or `ldaps://` URIs. They are sent in this order. Another order on the
   * cluster is not drift.
   */
  serverUris: pulumi.Input<readonly pulumi.Input<string>[]>;
  /** How the cluster finds a user. The default is `"SearchAndBind"`. */
  authType?: pulumi.Input<LdapAuthType>;
  /** The account that searches for users. `SearchAndBind` requires it. */
  searchBindDn?: pulumi.Input<string>;
  /**
   * The password of the account that searches for users. Every change to `SearchAndBind` settings requires it. It
   * may be left out to adopt settings as they are. It is always secret.
   */
  searchBindPassword?: pulumi.Input<string>;
  /** Where the search for a user starts. `SearchAndBind` requires it. */
  userSearchBaseDn?: pulumi.Input<string>;
  /** An LDAP filter that has `%USERNAME%` in it. `SearchAndBind` requires it. */
  userSearchFilter?: pulumi.Input<string>;
  /** A distinguished name that has `%USERNAME%` in it. `DirectBind` requires it. */
  userDnTemplate?: pulumi.Input<string>;
  /** How the cluster finds a user's groups. The default is `"ActiveDirectory"`. */
  groupSearchType?: pulumi.Input<LdapGroupSearchType>;
  /** Where the search for groups starts. */
  groupSearchBaseDn?: pulumi.Input<string>;
  /** The filter that finds a user's groups. `CustomFilter` requires it. */
  groupSearchCustomFilter?: pulumi.Input<string>;
}

const kind = new ResourceKind(
  "LdapAuthentication",
  [
    "serverUris",
    "authType",
    "searchBindDn",
    "searchBindPassword",
    "userSearchBaseDn",
    "userSearchFilter",
    "userDnTemplate",
    "groupSearchType",
    "groupSearchBaseDn",
    "groupSearchCustomFilter",
    "cluster",
    "connection",
  ],
  ["searchBindPassword", "connection"],
  { authType: "SearchAndBind", groupSearchType: "ActiveDirectory" },
);

/**
 * A cluster's one LDAP configuration. Settings that are already on must be imported, with the ID `ldap`. Deleting
 * the resource turns LDAP off.
 */
export class LdapAuthentication extends pulumi.dynamic.Resource {
  /** The resource's Pulumi type. */
  static readonly __pulumiType = "pulumi-nodejs:dynamic/element:LdapAuthentication";

  /** Whether a resource is of this kind, either as a dynamic resource or as the plugin's. */
  static override isInstance(obj: unknown): obj is LdapAuthentication {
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
  ): LdapAuthentication {
    return new LdapAuthentication(name, args as LdapAuthenticationArgs, {
      ...opts,
      id: pulumi.output(id).apply(String),
    });
  }

  /**
   * The directory's servers, as `ldap://` or `ldaps://` URIs. They are sent in this order. Another order on the
   * cluster is not drift.
   */
  declare readonly serverUris: pulumi.Output<string[]>;
  /** How the cluster finds a user. The default is `"SearchAndBind"`. */
  declare readonly authType: pulumi.Output<LdapAuthType>;
  /** The account that searches for users. `SearchAndBind` requires it. */
  declare readonly searchBindDn: pulumi.Output<string | undefined>;
  /**
   * The password of the account that searches for users. Every change to `SearchAndBind` settings requires it. It
   * may be left out to adopt settings as they are. It is always secret.
   */
  declare readonly searchBindPassword: pulumi.Output<string | undefined>;
  /** Where the search for a user starts. `SearchAndBind` requires it. */
  declare readonly userSearchBaseDn: pulumi.Output<string | undefined>;
  /** An LDAP filter that has `%USERNAME%` in it. `SearchAndBind` requires it. */
  declare readonly userSearchFilter: pulumi.Output<string | undefined>;
  /** A distinguished name that has `%USERNAME%` in it. `DirectBind` requires it. */
  declare readonly userDnTemplate: pulumi.Output<string | undefined>;
  /** How the cluster finds a user's groups. The default is `"ActiveDirectory"`. */
  declare readonly groupSearchType: pulumi.Output<LdapGroupSearchType>;
  /** Where the search for groups starts. */
  declare readonly groupSearchBaseDn: pulumi.Output<string | undefined>;
  /** The filter that finds a user's groups. `CustomFilter` requires it. */
  declare readonly groupSearchCustomFilter: pulumi.Output<string | undefined>;
  /** The name of a cluster under the setting `element:clusters`, to use in place of the default cluster. */
  declare readonly cluster: pulumi.Output<string | undefined>;
  /** The settings of a cluster to use in place of the default cluster. It is always secret. */
  declare readonly connection: pulumi.Output<Connection | undefined>;

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: LdapAuthenticationArgs, opts?: pulumi.CustomResourceOptions) {
    super(...kind.registration(name, args, opts));
  }
}
