import * as z from "zod";
import type { Draft, Review } from "../../schema/definition";
import { boolean } from "../../schema/fields";
import { UNKNOWN } from "../../util/json";
import { notText } from "../../util/notText";
import { quoteAll } from "../../util/quote";

const FORM = 'must be a list of usernames, such as ["backup"].';

const username = z
  .string({ error: (issue) => (typeof issue.input === "object" ? FORM : `has an entry that ${notText(issue)}`) })
  .min(1, FORM);

export const inputs = z.object({
  usernames: z.array(username, FORM).meta({
    description: "Who may have an account. An entry covers one account, which need not exist.",
  }),
  removeUnlisted: boolean.default(false).meta({
    description:
      "Whether `up` removes the accounts that a refresh found unlisted. Otherwise `up` fails and names them.",
  }),
});

export const outputs = z.object({
  unlisted: z.array(z.string()).meta({ description: "The usernames that the last refresh found unlisted." }),
});

export type Inputs = z.output<typeof inputs>;

export interface State extends Inputs, z.output<typeof outputs> {
  /** The ID of each of `unlisted`, so that only the very accounts which a refresh saw are removed. */
  __unlistedIds: number[];
  /** The auth method of each of `unlisted`, which decides how its name is compared. Version 0.1.0 did not store it. */
  __unlistedMethods?: string[];
  /** The access of each of `unlisted`. Versions before 0.3.0 did not store it. */
  __unlistedAccess?: string[][];
}

/** In a YAML list such as `[cn=ops,dc=example,dc=com]`, each comma starts a new entry. */
const looksLikeFragment = (entry: string): boolean => /^(dc|ou|o|c)=[^,]*$/i.test(entry);

export function review({ usernames = [] }: Draft<Inputs>, { warn }: Review<Inputs>): void {
  const fragments = usernames === UNKNOWN ? [] : [...new Set(usernames.filter(looksLikeFragment))];
  if (fragments.length === 0) return;
  warn(
    `usernames has ${quoteAll(fragments)}, which looks like part of a distinguished name. In a YAML list, put each name in quotes, or its commas split it.`,
  );
}
