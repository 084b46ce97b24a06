import type { Difference, Drift } from "../../schema/definition";
import { UNKNOWN } from "../../util/json";
import { quote, quoteAll } from "../../util/quote";
import { findAddition } from "../clusterAdmin/drift";
import type { Inputs, State } from "./fields";
import { stillUnlisted } from "./unlisted";

export function describeDrift({ after, declared: { usernames = [] } }: Drift<Inputs, State>): Difference[] {
  if (!after) return [];
  return stillUnlisted(after, usernames === UNKNOWN ? [] : usernames).map(({ username, authMethod, access }) => ({
    text: `the account ${quote(username)} was added and is not listed`,
    note: access && `it has ${access.length > 0 ? `the access ${quoteAll(access)}` : "no access"}`,
    findCause: ({ calls }) => findAddition(calls, username, authMethod),
  }));
}
