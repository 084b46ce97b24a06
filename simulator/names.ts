import type { AllQuirks } from "./quirks";
import type { SimulatedAdmin } from "./types";

type AuthMethod = SimulatedAdmin["authMethod"];

/** A distinguished name as a directory compares it: without case, escapes or the spaces round its separators. */
export function directoryName(name: string): string {
  const escapeOf = (character: string): string => `\\${character.charCodeAt(0).toString(16)}`;
  return name
    .replace(/\\([0-9a-f]{2}|.)/gi, (_, escaped: string) => {
      const character = escaped.length === 2 ? String.fromCharCode(parseInt(escaped, 16)) : escaped;
      return /[,+=\\]/.test(character) ? escapeOf(character) : character;
    })
    .replace(/ *([,+=]) */g, "$1")
    .toLowerCase();
}

const caseRule = (quirks: AllQuirks, authMethod: AuthMethod): AllQuirks["usernameCase"] =>
  ({ Cluster: quirks.usernameCase, Ldap: quirks.ldapNameCase, Idp: quirks.idpNameCase })[authMethod];

export const storedName = (quirks: AllQuirks, username: string, authMethod: AuthMethod): string =>
  caseRule(quirks, authMethod) === "lowered" ? username.toLowerCase() : username;

/** Whether the cluster takes a name for that of this admin. */
export function isNameOf(quirks: AllQuirks, name: string, { username, authMethod }: SimulatedAdmin): boolean {
  if (caseRule(quirks, authMethod) === "exact") return name === username;
  return authMethod === "Ldap"
    ? directoryName(name) === directoryName(username)
    : name.toLowerCase() === username.toLowerCase();
}
