import * as pulumi from "@pulumi/pulumi";
import type { Inputs } from "../provider/resources/ldapAuthentication/fields";
import type { Connection, TargetArgs } from "./connection";
import { registration } from "./registration";

/** Whether the cluster searches the directory for a user, or builds the user's name from a template. */
export type LdapAuthType = "SearchAndBind" | "DirectBind";

/** How the cluster finds a user's groups. */
export type LdapGroupSearchType = "ActiveDirectory" | "MemberDN" | "NoGroups" | "CustomFilter";

/** The inputs of an {@link LdapAuthentication}. */
export interface LdapAuthenticationArgs extends TargetArgs {
  /** The directory's servers, as `ldap://` or `ldaps://` URIs. */
  serverUris: pulumi.Input<readonly pulumi.Input<string>[]>;
  /** Default `"SearchAndBind"`. */
  authType?: pulumi.Input<LdapAuthType>;
  /** The account that searches for users. Required for `SearchAndBind`. */
  searchBindDn?: pulumi.Input<string>;
  /** Its password, needed to write `SearchAndBind` settings. Always secret; it cannot be read back. */
  searchBindPassword?: pulumi.Input<string>;
  /** Where the search for a user starts. Required for `SearchAndBind`. */
  userSearchBaseDn?: pulumi.Input<string>;
  /** An LDAP filter with `%USERNAME%` in it. Required for `SearchAndBind`. */
  userSearchFilter?: pulumi.Input<string>;
  /** A distinguished name with `%USERNAME%` in it. Required for `DirectBind`. */
  userDnTemplate?: pulumi.Input<string>;
  /** Default `"ActiveDirectory"`. */
  groupSearchType?: pulumi.Input<LdapGroupSearchType>;
  /** Where the search for groups starts. */
  groupSearchBaseDn?: pulumi.Input<string>;
  /** The filter that finds a user's groups. Required for `CustomFilter`. */
  groupSearchCustomFilter?: pulumi.Input<string>;
}

const register = registration<keyof Inputs>("LdapAuthentication", {
  serverUris: "plain",
  authType: "plain",
  searchBindDn: "plain",
  searchBindPassword: "secret",
  userSearchBaseDn: "plain",
  userSearchFilter: "plain",
  userDnTemplate: "plain",
  groupSearchType: "plain",
  groupSearchBaseDn: "plain",
  groupSearchCustomFilter: "plain",
});

/** A cluster's one LDAP configuration. Settings that are already on need the `import` option. Deleting turns LDAP off. */
export class LdapAuthentication extends pulumi.dynamic.Resource {
  /** The directory's servers. */
  declare readonly serverUris: pulumi.Output<string[]>;
  /** How a user is found. */
  declare readonly authType: pulumi.Output<LdapAuthType>;
  /** The account that searches for users. */
  declare readonly searchBindDn: pulumi.Output<string | undefined>;
  /** Its password, if it is managed. Secret. */
  declare readonly searchBindPassword: pulumi.Output<string | undefined>;
  /** Where the search for a user starts. */
  declare readonly userSearchBaseDn: pulumi.Output<string | undefined>;
  /** The filter that finds a user. */
  declare readonly userSearchFilter: pulumi.Output<string | undefined>;
  /** The pattern of a user's distinguished name. */
  declare readonly userDnTemplate: pulumi.Output<string | undefined>;
  /** How a user's groups are found. */
  declare readonly groupSearchType: pulumi.Output<LdapGroupSearchType>;
  /** Where the search for groups starts. */
  declare readonly groupSearchBaseDn: pulumi.Output<string | undefined>;
  /** The filter that finds a user's groups. */
  declare readonly groupSearchCustomFilter: pulumi.Output<string | undefined>;
  /** The name under `element:clusters`, if one was given. */
  declare readonly cluster: pulumi.Output<string | undefined>;
  /** The settings given in code, if any. Secret. */
  declare readonly connection: pulumi.Output<Connection | undefined>;

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: LdapAuthenticationArgs, opts?: pulumi.CustomResourceOptions) {
    super(...register(name, args, opts));
  }
}
