import * as z from "zod";
import type { CheckContext } from "../../schema/context";
import { boolean, usernameList } from "../../schema/fields";
import type { Draft } from "../../schema/objects";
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
  /** The account behind each of `unlisted`. The ID makes sure that an update removes only the account that a refresh saw. */
  unlistedAccounts: z.array(
    z.object({ clusterAdminID: z.int(), authMethod: z.string(), access: z.array(z.string()).optional() }),
  ),
});

export type Inputs = z.output<typeof inputs>;
export type State = Inputs & z.output<typeof outputs> & z.output<typeof privateData>;

export function check({ usernames }: Draft<Inputs>, { olds, fail, wording }: CheckContext<Inputs>): void {
  const problem = splitNameProblem(usernames, olds?.usernames, wording);
  if (problem !== undefined) fail("usernames", problem);
}
