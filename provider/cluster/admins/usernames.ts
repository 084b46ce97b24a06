// When two usernames name the same account. Everything that compares usernames goes through this file.
import { distinguishedNameKey } from "./distinguishedName";

/**
 * Text that is equal for all spellings of one account's name. Element matches a local name without case, and an IdP
 * name with case. An LDAP name follows the directory's rules.
 */
export function usernameKey(username: string, authMethod: string): string {
  if (authMethod === "Ldap") return distinguishedNameKey(username);
  return authMethod === "Cluster" ? username.toLowerCase() : username;
}

export const sameUsername = (a: string, b: string, authMethod: string): boolean =>
  a === b || usernameKey(a, authMethod) === usernameKey(b, authMethod);

/** Text that is equal for two names that any auth method might take for the same. It finds candidates to compare. */
export const similarityKey = distinguishedNameKey;
