// In a list without quotes, such as `[cn=ops, dc=example, dc=com]`, each comma starts a new entry.
import type { Wording } from "../client/wording";
import { similarityKey } from "../cluster/admins/usernames";
import { sameSet, UNKNOWN } from "../util/json";
import { quote } from "../util/quote";

const isFirstPart = (entry = ""): boolean => /^(ldap:)?(cn|uid)=[^,]*$/i.test(entry);
const isLaterPart = (entry: string): boolean => /^(dc|ou|o|c)=[^,]*$/i.test(entry);

/**
 * What is wrong with a list of usernames that has the parts of a distinguished name, in words that follow the list's name.
 * The list that is in state already passes.
 */
export function splitNameProblem(
  entries: string[] | typeof UNKNOWN | undefined,
  oldEntries: string[] | undefined,
  { splitList }: Wording,
): string | undefined {
  // A host that has no advice on splitting quotes every entry. It also sorts them, so their order says nothing.
  if (splitList === "") return undefined;
  if (entries === undefined || entries === UNKNOWN || (oldEntries && sameSet(entries, oldEntries))) return undefined;
  const index = entries.findIndex((entry, at) => isFirstPart(entries[at - 1]) && isLaterPart(entry));
  if (index < 0) return undefined;
  const [first, later] = [quote(entries[index - 1] ?? ""), quote(entries[index] ?? "")];
  return `has ${first} and then ${later}, which look like parts of one distinguished name. Write the whole name as one entry.${splitList} If they are two accounts, put ${later} first in the list.`;
}

/** Whether this name has commas, and the list has each of its parts as an entry. */
export function isSplitAmong(entries: string[], username: string): boolean {
  if (!username.includes(",")) return false;
  const keys = new Set(entries.map(similarityKey));
  return username.split(",").every((part) => keys.has(similarityKey(part)));
}
