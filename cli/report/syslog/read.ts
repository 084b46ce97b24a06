// Reads the files of --syslog, and gives each line to its cluster.
import { FileError, nameOfFile } from "../../../provider/util/files";
import { pluralize } from "../../../provider/util/pluralize";
import { escapeInvisible, quote } from "../../../provider/util/quote";
import { MOST_FORWARDED_CHANGES } from "../history/history";
import type { Reading } from "../read";
import { quoteFirstFew } from "../words";
import { readBytes } from "./bytes";
import { type Destination, type FileSummary, readLogFile } from "./file";
import { NodeOwners } from "./nodes";
import type { Source } from "./sources";

const NO_LINE = "has no line about Element's API";
const ADVICE = `Give --syslog what the receiver has written, with lines that hold "RestAPI::" after a time, a node and "master-1[…]".`;

const MOST_NAMED_FILES = 5;

type Unread = NonNullable<FileSummary["unread"]> & { path: string };

function describeUnread(files: Unread[]): string {
  const places = files
    .slice(0, MOST_NAMED_FILES)
    .map(
      ({ path, count, firstLine }) => `${count} in ${quote(path)}, ${count > 1 ? "first " : ""}at line ${firstLine}`,
    );
  const others = files.length - places.length;
  if (others > 0) places.push(`more in ${pluralize(others, "other file")}`);
  return `Some lines could not be read: ${places.join("; ")}. Each is about the API in an unknown form, or has bytes that are not UTF-8 text. It may hide a use, so nobody counts as dormant for the time of its file. Look at those lines, and then mend or delete them.`;
}

export class SyslogReader {
  private readonly owners: NodeOwners;
  private readonly passedOver: string[] = [];
  private readonly withGuessedTimes: string[] = [];
  private readonly unread: Unread[] = [];
  private bytes = 0;

  /** `onProgress` is told how many bytes have been read, once unpacked. */
  constructor(
    private readonly readings: Reading[],
    private readonly onProgress: (bytes: number) => void,
  ) {
    this.owners = new NodeOwners(readings);
  }

  /** What the reader of the report must know about the files. */
  get warnings(): string[] {
    const files = (paths: string[]): string => `${pluralize(paths.length, "file")} (${quoteFirstFew(paths)})`;
    const namesWhere = (test: (reading: Reading) => boolean | undefined): string[] =>
      this.readings.filter(test).map(({ cluster }) => cluster.name);
    const overfull = namesWhere(({ logs }) => logs?.history.isOverfull);
    const silent = namesWhere(({ logs }) => logs?.syslog?.isEmpty);
    return [
      this.unread.length > 0 && describeUnread(this.unread),
      this.passedOver.length > 0 && `There is no line about Element's API in ${files(this.passedOver)}.`,
      this.withGuessedTimes.length > 0 &&
        `The year or the zone of some times in ${files(this.withGuessedTimes)} may be wrong, because no line near them has the cluster's own time. One without a zone was taken for UTC, and one without a year for the last such date before the file was written.`,
      this.owners.unknown.length > 0 &&
        `The lines of ${quoteFirstFew(this.owners.unknown)} were left out, ${this.whyLeftOut}`,
      overfull.length > 0 &&
        `Only ${MOST_FORWARDED_CHANGES.toLocaleString("en")} of the changes in the syslog of ${quoteFirstFew(overfull)} are kept. Read fewer files at a time.`,
      silent.length > 0 &&
        `The syslog has no line of ${quoteFirstFew(silent)}, so the use of the accounts there is not known.`,
    ].filter((warning) => warning !== false);
  }

  async read(source: Source): Promise<void> {
    const named = this.readings.find(({ cluster: { name, otherNames = [] } }) =>
      [name, ...otherNames].some((each) => each === source.cluster),
    );
    const findCluster = (node: string): Destination => (named ? (named.logs ?? {}) : this.owners.find(node));
    const total = { understood: 0, placed: 0, unread: 0 };
    for (const { path, writtenAt } of source.files) {
      const chunks = this.counting(readBytes(path));
      const { understood, placed, unread, hasGuessedTime } = await readLogFile(chunks, writtenAt, findCluster);
      if (unread) {
        this.unread.push({ ...unread, path: nameOfFile(path) });
        for (const { logs } of named ? [named] : this.readings) logs?.syslog?.noteUnread(unread.until);
      }
      // A folder may hold a file that has just been rotated, or the log of a node that has served no call.
      else if (understood === 0) this.passedOver.push(path);
      if (hasGuessedTime) this.withGuessedTimes.push(nameOfFile(path));
      total.understood += understood;
      total.placed += placed;
      total.unread += unread?.count ?? 0;
    }
    const name = escapeInvisible(source.isFolder ? `The folder ${source.path}` : nameOfFile(source.path));
    if (total.understood === 0)
      throw new FileError(`${name} ${NO_LINE}${total.unread > 0 ? " in a form that can be read" : ""}. ${ADVICE}`);
    // The lines may belong to a cluster that is down, and the report then says that it is incomplete.
    if (total.placed === 0 && this.readings.every(({ logs }) => logs)) {
      throw new FileError(
        `${name} has only lines of ${quoteFirstFew(this.owners.unknown)}. They cannot be used, ${this.whyLeftOut}`,
      );
    }
  }

  private get whyLeftOut(): string {
    const [first, ...others] = this.readings;
    if (!first || others.length > 0)
      return "because no one cluster that was read has such a node. If a file's lines are all one cluster's, write --syslog CLUSTER=PATH.";
    const flag = escapeInvisible(`--syslog ${first.cluster.name}=PATH`);
    return `because the cluster has not listed such a node. If a file's lines are all this cluster's, write ${flag}.`;
  }

  private async *counting(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      yield chunk;
      this.onProgress((this.bytes += chunk.length));
    }
  }
}
