// Puts what a refresh found into one warning for each resource: what changed and, if the event log shows it, who did it.
import { isIP } from "node:net";
import type { LoggedCall } from "../cluster/eventLog";
import { cached } from "../util/cached";
import type { Props } from "../util/json";
import { copyPaths } from "../util/paths";
import { quote } from "../util/quote";
import type { Difference } from "./definition";
import type { Refreshed } from "./operation";
import { ignoredPaths } from "./plan";
import type { Resource } from "./resource";
import type { Outputs } from "./state";

const LONGEST_NAME = 200;
const UNKNOWN_AUTHOR = "The event log does not show who did that.";

const quoteShort = (text: string): string =>
  quote(text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text);

function describeAuthor(call: LoggedCall | undefined): string | undefined {
  if (call?.user === undefined) return undefined;
  const { user, ip, time } = call;
  const from = ip === undefined ? "" : ` from ${isIP(ip) ? ip : quoteShort(ip)}`;
  const at = time === undefined ? "" : ` at ${time.toISOString().slice(0, 16).replace("T", " ")} UTC`;
  return `By ${quoteShort(user)}${from}${at}.`;
}

function clausesOf(differences: Difference[]): string[] {
  const itemsByText = new Map<string, string[]>();
  for (const { text, item } of differences)
    cached(itemsByText, text, () => []).push(...(item === undefined ? [] : [item]));
  return [...itemsByText].map(([text, items]) => (items.length > 0 ? `${text} ${items.join(", ")}` : text));
}

const joinClauses = (clauses: string[]): string =>
  clauses.map((clause, index) => (index > 0 && index === clauses.length - 1 ? `and ${clause}` : clause)).join(", ");

const capitalize = (text: string): string => text.replace(/^[a-z]/, (letter) => letter.toUpperCase());

export async function warnOfDrift(
  resource: Resource,
  { cluster, before, after, seenAt }: Refreshed,
  declared: Props,
): Promise<void> {
  const differences = resource.definition.describeDrift({
    before: after ? copyPaths(before, after, ignoredPaths(resource, before, after)) : before,
    after,
    declared: resource.draft(declared),
    isSecret: (field) => resource.isMarkedSecret(field),
  });
  if (differences.length === 0) return;

  const { calls, isWhole, startsAt, refusal } = await cluster.eventLog.read();
  if (refusal !== undefined) resource.operation.messages.logOnce(resource.request.log, "warning", refusal);
  const isComplete = isWhole || (startsAt !== undefined && seenAt !== undefined && startsAt.getTime() <= seenAt);
  const byAuthor = new Map<string | undefined, Difference[]>();
  for (const difference of differences) {
    cached(byAuthor, describeAuthor(difference.findCause?.({ calls, seenAt, isComplete })), () => []).push(difference);
  }
  const sentences = [...byAuthor].flatMap(([author, theirs], index) => {
    const what = `${joinClauses(clausesOf(theirs))}.`;
    const who = author ?? (byAuthor.size > 1 ? UNKNOWN_AUTHOR : []);
    return [index === 0 ? what : capitalize(what), who].flat();
  });
  resource.warn(sentences.join(" "));
}

/**
 * Warns of what the refresh before this diff found, if there was one. The warning waits for the diff, because only a
 * diff is told which changes the program ignores.
 */
export async function reportDrift(resource: Resource, state: Outputs, declared: Props): Promise<void> {
  const { refreshed } = resource.operation;
  const instance = state.__instance ?? "";
  const found = refreshed.get(instance);
  refreshed.delete(instance);
  if (found) await warnOfDrift(resource, found, declared);
}
