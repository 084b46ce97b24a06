/**
 * The admin accounts, LDAP settings, single sign-on and login banner of NetApp Element clusters, as Pulumi resources.
 *
 * @packageDocumentation
 */
import "./freshConnections";

export * from "./connection";
export * from "./files";
export * from "./generated";
export * from "./lookups";
