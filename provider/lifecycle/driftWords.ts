// Puts differences into sentences: what changed and, if the event log shows it, who did it.
import { type Author, describeEffect, type Effect, joinEffects } from "../cluster/change";
import { whereAndWhen } from "../cluster/whereAndWhen";
import type { Difference } from "../schema/drift";
import { cached } from "../util/cached";
import { quoteShort } from "../util/quote";

const UNKNOWN_AUTHOR = "The event log does not show who did that.";

function describeAuthor({ actor, ip, time }: Author = {}): string | undefined {
  if (actor === undefined) return undefined;
  return `By ${quoteShort(actor)}${whereAndWhen({ ip, time: time === undefined ? undefined : new Date(time) }, "minute")}.`;
}

/**
 * Says what each author has changed, and then who that was. The text follows the resource's name. If that resource
 * `isAccount`, the sentences call the account "it".
 */
export function describeDifferences(
  differences: Difference[],
  authors: Map<string, Author>,
  isAccount: boolean,
): string {
  const describe = (effect: Effect): string =>
    describeEffect(isAccount ? { ...effect, subject: ["It"] } : effect, "drift");
  const byAuthor = new Map<string | undefined, Difference[]>();
  for (const each of differences) cached(byAuthor, describeAuthor(authors.get(each.key)), () => []).push(each);
  const sentences = [...byAuthor].flatMap(([author, theirs]) => [
    // Secret access types of different severities have the same sentence.
    ...new Set(joinEffects(theirs.flatMap(({ effect }) => effect ?? [])).map(describe)),
    ...theirs.flatMap(({ detail, logged }) => detail ?? logged?.warning ?? []),
    author ?? (byAuthor.size > 1 ? UNKNOWN_AUTHOR : []),
  ]);
  return sentences
    .flat()
    .join(" ")
    .replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
}
