// Puts differences into sentences: what changed and, if the event log shows it, who did it.
import type { Wording } from "../client/wording";
import type { LoggedCall } from "../cluster/eventLog";
import { whereAndWhen } from "../cluster/whereAndWhen";
import type { Difference } from "../schema/definition";
import { cached } from "../util/cached";
import { quoteShort } from "../util/quote";

const UNKNOWN_AUTHOR = "The event log does not show who did that.";

export const describeAuthor = (user: string, call: LoggedCall): string =>
  `By ${quoteShort(user)}${whereAndWhen(call, "minute")}.`;

export const textOf = ({ text }: Difference, field: Wording["field"]): string =>
  typeof text === "string" ? text : text(field);

function clausesOf(differences: Difference[], wording: Wording): string[] {
  const itemsByText = new Map<string, string[]>();
  for (const difference of differences) {
    const { item, note } = difference;
    const text = textOf(difference, wording.field);
    const items = cached(itemsByText, note === undefined ? text : `${text} (${note})`, () => []);
    if (item !== undefined) items.push(item);
  }
  return [...itemsByText].map(([text, items]) => (items.length > 0 ? `${text} ${items.join(", ")}` : text));
}

const joinClauses = (clauses: string[]): string =>
  clauses.map((clause, index) => (index > 0 && index === clauses.length - 1 ? `and ${clause}` : clause)).join(", ");

const capitalize = (text: string): string => text.replace(/^[a-z]/, (letter) => letter.toUpperCase());

/** Gives each author a sentence that says what changed, and one that says who it was. */
export function describeDifferences(
  differences: Difference[],
  wording: Wording,
  authorOf: (difference: Difference) => string,
): string {
  const byAuthor = new Map<string, Difference[]>();
  for (const difference of differences) cached(byAuthor, authorOf(difference), () => []).push(difference);
  const sentences = [...byAuthor].flatMap(([author, theirs], index) => {
    const what = `${joinClauses(clausesOf(theirs, wording))}.`;
    const who = author || (byAuthor.size > 1 ? UNKNOWN_AUTHOR : []);
    return [index === 0 ? what : capitalize(what), who].flat();
  });
  return sentences.join(" ");
}
