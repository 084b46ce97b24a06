// How a message spells a name for the user of each engine. A story builds what it expects from these.
import { byEngine } from "./stack";

/** The fields that the stories find in messages, by their names in a Pulumi program. */
export const FIELD = {
  authMethod: byEngine("authMethod", "auth_method"),
  groupSearchType: byEngine("groupSearchType", "group_search_type"),
  idpMetadata: byEngine("idpMetadata", "idp_metadata"),
  idpName: byEngine("idpName", "idp_name"),
  password: byEngine("password", "password_wo"),
  reviewedUntil: byEngine("reviewedUntil", "reviewed_until"),
  searchBindPassword: byEngine("searchBindPassword", "search_bind_password_wo"),
  serverUris: byEngine("serverUris", "server_uris"),
  trustedUsers: byEngine("trustedUsers", "trusted_users"),
  userSearchBaseDn: byEngine("userSearchBaseDn", "user_search_base_dn"),
};

export const WARNING = byEngine("warning:", "Warning:");

/** The means by which a resource adopts the object with this ID. */
export const importOf = (id) => byEngine(`{ import: "${id}" }`, `an import block that has id = "${id}"`);
