// A review in sentences, which the text and the Markdown share.
import { clusterInWords, SEVERITIES } from "../../provider/cluster/change";
import type { JournalChange } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import { pluralize } from "../../provider/util/pluralize";
import { describeAuthor, distinct } from "../authors";
import type { Review } from "./review";

/** One change, on all the clusters that have it. */
interface ChangeLine extends Pick<JournalChange, "severity" | "origin"> {
  clusters: string[];
  text: string;
}

function describeRemedy({ origin, undoneBy }: JournalChange): string {
  if (origin === "log") return "A person must check it.";
  if (undoneBy === undefined) return "";
  return undoneBy === "repair" ? "A repair undoes it." : "A person must undo it.";
}

export function linesOf({ changes }: Review): ChangeLine[] {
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
    const text = [first.text, describeAuthor(all), repeats, describeRemedy(first)].filter(Boolean).join(" ");
    return { severity: first.severity, origin: first.origin, clusters, text };
  });
}

export function verdictOf({ problems, exitCode }: Review, lines: ChangeLine[]): string {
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
