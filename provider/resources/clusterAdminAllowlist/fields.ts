import * as z from "zod";
import { boolean } from "../../lifecycle/fields";
import { notText } from "../../util/notText";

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
