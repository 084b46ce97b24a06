// Puts an author into words. One change may have been made on several clusters, at different times.
import type { Author } from "../provider/cluster/change";
import { describeTime, fromAddress } from "../provider/cluster/whereAndWhen";
import { inPlainText, nameIn, type Word } from "../provider/cluster/words";

export const distinct = <T>(items: (T | undefined)[]): T[] => [...new Set(items)].filter((item) => item !== undefined);

type Unit = "minute" | "second";

/** Such as ` from 192.0.2.7 between … and …`. All authors in the group have the same address. */
function whereAndWhenOf(group: Author[], unit: Unit): Word[] {
  const times = distinct(group.map(({ time }) => time)).sort();
  const [first, ...later] = distinct(times.map((time) => describeTime(new Date(time), unit)));
  const when = later.length > 0 ? ` between ${first ?? ""} and ${later.at(-1) ?? ""}` : first && ` at ${first}`;
  return [...fromAddress(group[0]?.ip), when ?? ""];
}

export const describeWhereAndWhen = (group: Author[], unit: Unit): string => inPlainText(whereAndWhenOf(group, unit));

/** A sentence on a group that has one actor and one address. It is empty if the log gives neither an actor nor a time. */
export function describeAuthor(group: Author[]): Word[] {
  const actor = group[0]?.actor;
  if (actor === undefined && group.every(({ time }) => time === undefined)) return [];
  const who = actor === undefined ? "someone whom the log does not name" : nameIn(actor);
  return ["By ", who, ...whereAndWhenOf(group, "minute"), "."];
}
