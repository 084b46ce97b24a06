// Lists findings, differences and logged changes for the text and the page. What is the same on several clusters gets one entry.
import { endOfLine } from "../../provider/cluster/accessChanges";
import { type Author, SEVERITIES, type Severity } from "../../provider/cluster/change";
import { cached } from "../../provider/util/cached";
import { inPlainText } from "../../provider/cluster/words";
import { describeAuthor, describeWhereAndWhen, distinct } from "../authors";
import type { Finding, LoggedChange, Report } from "./model";
import { displayName } from "./words";

export interface ListEntry {
  /** Empty for a finding that concerns no one cluster. */
  clusters: string;
  text: string;
}

const MOST_LEADING_NAMES = 5;

/** A few clusters are named before the sentence. Many would bury it, so they are named after it. */
function lineOf(group: { cluster?: string }[], text: string): ListEntry {
  const names = distinct(group.map(({ cluster }) => cluster)).map(displayName);
  if (names.length <= MOST_LEADING_NAMES) return { clusters: names.join(", "), text };
  return { clusters: `${names.length} clusters`, text: `${text} They are ${names.join(", ")}.` };
}

export function remarkLines(remarks: (Finding & Author)[]): ListEntry[] {
  const groups = new Map<string, (Finding & Author)[]>();
  for (const remark of remarks)
    cached(groups, JSON.stringify([remark.text, remark.actor, remark.ip]), () => []).push(remark);
  return [...groups.values()].map((group) =>
    lineOf(group, [group[0]?.text, inPlainText(describeAuthor(group))].filter(Boolean).join(" ")),
  );
}

/** A change's sentence without its address and its time. */
const actionOf = (change: LoggedChange): string =>
  change.text.slice(0, -endOfLine(describeWhereAndWhen([change], "second")).length);

/** The changes that one author made alike on several clusters on one day. What was repeated on a cluster stays apart. */
function groupChanges({ clusters }: Report, severity: Severity): LoggedChange[][] {
  const groups = new Map<string, LoggedChange[]>();
  for (const { changes } of clusters) {
    const repeats = new Map<string, number>();
    for (const change of changes?.filter((each) => each.severity === severity) ?? []) {
      const key = `${change.time?.slice(0, 10) ?? ""} ${change.ip ?? ""} ${actionOf(change)}`;
      const count = (repeats.get(key) ?? 0) + 1;
      repeats.set(key, count);
      cached(groups, `${count} ${key}`, () => []).push(change);
    }
  }
  // A change whose time the log does not give may be the newest.
  const order = ([first]: LoggedChange[]): number => Date.parse(first?.time ?? "") || Number.MAX_SAFE_INTEGER;
  return [...groups.values()].sort((a, b) => order(a) - order(b)).reverse();
}

/** A fleet's logs may have hundreds of thousands of changes, so each line is made only when it is written. */
function* linesOf(groups: LoggedChange[][]): Generator<ListEntry> {
  for (const group of groups) {
    const action = group[0] ? actionOf(group[0]) : "";
    yield lineOf(group, action + endOfLine(describeWhereAndWhen(group, "second")));
  }
}

/** The logged changes of each severity that has any, the worst first. Within one, the newest come first. */
export function* changeLines(report: Report): Generator<{ severity: Severity; lines: Iterable<ListEntry> }> {
  for (const severity of SEVERITIES) {
    const groups = groupChanges(report, severity);
    if (groups.length > 0) yield { severity, lines: linesOf(groups) };
  }
}
