// A review in sentences, which the text and the Markdown share.
import { clusterInWords, SEVERITIES } from "../../provider/cluster/change";
import { describeTime, whereAndWhen } from "../../provider/cluster/whereAndWhen";
import type { JournalChange } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import { pluralize } from "../../provider/util/pluralize";
import { quoteShort } from "../../provider/util/quote";
import type { Review } from "./review";

/** One change, on all the clusters that have it. */
export interface Line extends Pick<JournalChange, "severity" | "origin"> {
  clusters: string[];
  text: string;
}

const distinct = <T>(items: (T | undefined)[]): T[] => [...new Set(items)].filter((item) => item !== undefined);

function describeAuthor(group: JournalChange[], { actor, ip }: JournalChange): string {
  const times = distinct(group.map(({ time }) => time)).sort();
  const [first, ...later] = distinct(times.map((time) => describeTime(new Date(time), "minute")));
  const when = later.length > 0 ? ` between ${first ?? ""} and ${later.at(-1) ?? ""}` : first && ` at ${first}`;
  if (actor === undefined && first === undefined) return "";
  return `By ${actor === undefined ? "someone whom the log does not name" : quoteShort(actor)}${whereAndWhen({ ip }, "minute")}${when ?? ""}.`;
}

function describeRemedy({ origin, undoneBy }: JournalChange): string {
  if (origin === "log") return "A person must check it.";
  if (undoneBy === undefined) return "";
  return undoneBy === "repair" ? "A repair undoes it." : "A person must undo it.";
}

export function linesOf({ changes }: Review): Line[] {
  const groups = new Map<string, { first: JournalChange; all: JournalChange[] }>();
  for (const change of changes) {
    const { severity, origin, text, actor, ip, undoneBy } = change;
    cached(groups, JSON.stringify([severity, origin, text, actor, ip, undoneBy]), () => ({
      first: change,
      all: [],
    })).all.push(change);
  }
  return [...groups.values()].map(({ first, all }) => {
    const clusters = distinct(all.map(({ cluster }) => clusterInWords(cluster)));
    const repeats = all.length > clusters.length ? `It happened ${all.length} times.` : "";
    const text = [first.text, describeAuthor(all, first), repeats, describeRemedy(first)].filter(Boolean).join(" ");
    return { severity: first.severity, origin: first.origin, clusters, text };
  });
}

export function verdictOf({ problems, exitCode }: Review, lines: Line[]): string {
  const counts = SEVERITIES.flatMap((severity) => {
    const { length } = lines.filter((line) => line.severity === severity);
    return length > 0 ? `${length} ${severity}` : [];
  });
  const found = `${pluralize(lines.length, "change")} to access: ${counts.join(", ")}.`;
  if (problems.length > 0)
    return lines.length > 0
      ? `INCOMPLETE: there may be more than the following. ${found}`
      : "INCOMPLETE: the changes to access are not known.";
  if (lines.length > 0) return found;
  return exitCode === 0
    ? "No change to access."
    : "The command has found differences, but none in access. Its own output has them.";
}
