// Reads one file of syslog. A line about the API is either understood, or counted as unread.
import type { ClusterSyslog } from "./cluster";
import { readLine, type SyslogLine } from "./lines";
import { ABOUT_API, type Flaw, scanLines } from "./scan";
import { FileClock } from "./times";

/** A cluster whose accounts could not be read has no use for its lines. */
export type Destination = { syslog?: ClusterSyslog } | undefined;

export interface FileSummary {
  /** How many lines were understood, and how many of those belong to a cluster. */
  understood: number;
  placed: number;
  /** The lines that were not understood or are not text. None of them is later than `until`. */
  unread?: { count: number; firstLine: number; until: number };
  hasGuessedTime: boolean;
}

const isWhole = ({ content }: SyslogLine, flaw: Flaw | undefined): boolean =>
  flaw !== "notText" && !(content.kind === "event" && content.lacksCaller);

/** Gives each line to the cluster that `findCluster` names for its node. No line of the file is later than `writtenAt`. */
export async function readLogFile(
  chunks: AsyncIterable<Buffer>,
  writtenAt: number,
  findCluster: (node: string) => Destination,
): Promise<FileSummary> {
  const summary: FileSummary = { understood: 0, placed: 0, hasGuessedTime: false };
  const reached = new Set<ClusterSyslog>();
  let latest = -Infinity;
  const clock = new FileClock(writtenAt, (line, time) => {
    latest = Math.max(latest, time);
    const destination = findCluster(line.node);
    if (destination) summary.placed++;
    if (!destination?.syslog) return;
    reached.add(destination.syslog);
    destination.syslog.take(line, time);
  });

  const last = { read: 0, unread: 0 };
  await scanLines(chunks, (text, lineNumber, flaw) => {
    const line = readLine(text, flaw === "unfinished");
    if (!line && (flaw === undefined || flaw === "unfinished") && !ABOUT_API.test(text)) return;
    const isUnderstood = line !== undefined && clock.take(line, text.length);
    if (isUnderstood) summary.understood++;
    if (isUnderstood && isWhole(line, flaw)) {
      last.read = lineNumber;
      return;
    }
    last.unread = lineNumber;
    (summary.unread ??= { count: 0, firstLine: lineNumber, until: writtenAt }).count++;
  });
  clock.flush();
  for (const syslog of reached) syslog.endFile();
  // An unread line has no time that can be trusted. It lies within the times of its file, unless it comes after all that have one.
  if (summary.unread && last.read > last.unread) summary.unread.until = latest;
  return { ...summary, hasGuessedTime: clock.hasGuessed };
}
