// Puts an author into words. One change may have been made on several clusters, at different times.
import type { Author } from "../provider/cluster/change";
import { describeTime, whereAndWhen } from "../provider/cluster/whereAndWhen";
import { quoteShort } from "../provider/util/quote";

export const distinct = <T>(items: (T | undefined)[]): T[] => [...new Set(items)].filter((item) => item !== undefined);

/** Such as ` from 192.0.2.7 between … and …`. All authors in the group have the same address. */
export function describeWhereAndWhen(group: Author[], unit: "minute" | "second"): string {
  const times = distinct(group.map(({ time }) => time)).sort();
  const [first, ...later] = distinct(times.map((time) => describeTime(new Date(time), unit)));
  const when = later.length > 0 ? ` between ${first ?? ""} and ${later.at(-1) ?? ""}` : first && ` at ${first}`;
  return whereAndWhen({ ip: group[0]?.ip }, unit) + (when ?? "");
}

/** A sentence on a group that has one actor and one address. It is empty if the log gives neither an actor nor a time. */
export function describeAuthor(group: Author[]): string {
  const actor = group[0]?.actor;
  if (actor === undefined && group.every(({ time }) => time === undefined)) return "";
  return `By ${actor === undefined ? "someone whom the log does not name" : quoteShort(actor)}${describeWhereAndWhen(group, "minute")}.`;
}
