import * as z from "zod";
import type { CheckContext, Draft } from "../../schema/definition";
import { boolean, usernameList } from "../../schema/fields";
import { sameSet } from "../../util/json";
import { splitNameProblem } from "../splitNames";

export const inputs = z.object({
  usernames: usernameList.meta({
    description: "Who may have an account. An entry covers one account, which need not exist.",
    same: sameSet,
  }),
  removeUnlisted: boolean.default(false).meta({
    description:
      "Whether an update removes the accounts that a refresh found unlisted. Otherwise it fails and names them.",
  }),
});

export const outputs = z.object({
  unlisted: z
    .array(z.string())
    .meta({ description: "The usernames that the last refresh found unlisted.", finding: true }),
});

export const privateData = z.object({
  /** The ID of each of `unlisted`, so that only the very accounts which a refresh saw are removed. */
  unlistedIds: z.array(z.int()),
  /** The auth method of each, which decides how its name is compared. Version 0.1.0 did not store it. */
  unlistedMethods: z.array(z.string()).optional(),
  /** The access of each. Versions up to 0.2.0 did not store it. */
  unlistedAccess: z.array(z.array(z.string())).optional(),
});

export type Inputs = z.output<typeof inputs>;
export type State = Inputs & z.output<typeof outputs> & z.output<typeof privateData>;

export function check({ usernames }: Draft<Inputs>, { olds, fail, wording }: CheckContext<Inputs>): void {
  const problem = splitNameProblem(usernames, olds?.usernames, wording);
  if (problem !== undefined) fail("usernames", problem);
}
