// Reads the files of --syslog, and gives each line to its cluster.
import { FileError, nameOfFile } from "../../../provider/util/files";
import { pluralize } from "../../../provider/util/pluralize";
import { escapeInvisible } from "../../../provider/util/quote";
import { MOST_FORWARDED_CHANGES } from "../history/history";
import type { Reading } from "../read";
import { quoteFirstFew } from "../words";
import { copyOf } from "./activity";
import { readBytes } from "./bytes";
import type { ClusterSyslog } from "./cluster";
import { readLine } from "./lines";
import { scanLines } from "./scan";
import type { LogFile, Source } from "./sources";
import { FileClock } from "./times";

const MOST_UNKNOWN_NODES = 1000;

const NO_LINE = "has no line about Element's API";
const ADVICE = `Give --syslog what the receiver has written, with lines that hold "RestAPI::" after a time, a node and "master-1[…]:".`;

/**
 * Whether a line about the API had a byte that is not UTF-8. That is no error, because anyone can put such a byte into a log by
 * trying to log in, and the report would then show no call at all. A line that was cut may end inside a character.
 */
const isGarbled = (line: string): boolean =>
  line.includes("\uFFFD") && /\uFFFD./.test(line) && /RestAPI::|ReportEvent|ApiCall/.test(line);

/** A cluster whose accounts could not be read has no use for its lines. */
type Destination = { syslog?: ClusterSyslog } | undefined;

/** Finds the one cluster that has a node of this name or address. A receiver may add a domain to the name. */
function nodeFinder(readings: Reading[]): (node: string) => Destination {
  const owners = new Map<string, Destination>();
  for (const { logs } of readings) {
    for (const node of new Set(logs?.nodes.map((name) => name.toLowerCase())))
      owners.set(node, owners.has(node) ? undefined : logs);
  }
  return (name) => {
    const node = name.toLowerCase();
    return owners.has(node) ? owners.get(node) : owners.get(node.replace(/\..*[a-z].*/, ""));
  };
}

export class SyslogReader {
  private readonly findByNode: (node: string) => Destination;
  private readonly unknownNodes = new Set<string>();
  private readonly passedOver: string[] = [];
  private readonly withoutZone: string[] = [];
  private readonly garbled = new Set<string>();
  private bytes = 0;

  /** `onProgress` is told how many bytes have been read, once unpacked. */
  constructor(
    private readonly readings: Reading[],
    private readonly isFleet: boolean,
    private readonly onProgress: (bytes: number) => void,
  ) {
    this.findByNode = nodeFinder(readings);
  }

  get hasGarbledLines(): boolean {
    return this.garbled.size > 0;
  }

  /** What the reader of the report must know about the files. */
  get warnings(): string[] {
    const files = (paths: string[]): string => `${pluralize(paths.length, "file")} (${quoteFirstFew(paths)})`;
    const namesWhere = (test: (reading: Reading) => boolean | undefined): string[] =>
      this.readings.filter(test).map(({ cluster }) => cluster.name);
    const overfull = namesWhere(({ logs }) => logs?.history.isOverfull);
    const silent = namesWhere(({ logs }) => logs?.syslog?.isEmpty);
    return [
      this.passedOver.length > 0 && `There is no line about Element's API in ${files(this.passedOver)}.`,
      this.withoutZone.length > 0 && `The times have no zone, and were taken for UTC, in ${files(this.withoutZone)}.`,
      this.hasGarbledLines &&
        `Some lines about the API are not UTF-8 in ${files([...this.garbled])}. Their calls are counted, but their names may be garbled, so no account whose name goes beyond ASCII is called dormant. Save the log as UTF-8.`,
      this.unknownNodes.size > 0 &&
        `The lines of ${quoteFirstFew([...this.unknownNodes])} were left out, because no one cluster that was read has such a node. If they belong here, write --syslog CLUSTER=PATH.`,
      overfull.length > 0 &&
        `Only ${MOST_FORWARDED_CHANGES.toLocaleString("en")} of the changes in the syslog of ${quoteFirstFew(overfull)} are kept. Read fewer files at a time.`,
      silent.length > 0 &&
        `The syslog has no line of ${quoteFirstFew(silent)}, so the use of the accounts there is not known.`,
    ].filter((warning) => warning !== false);
  }

  async read(source: Source): Promise<void> {
    const named = this.readings.find(({ cluster: { name, otherNames = [] } }) =>
      source.cluster === undefined ? !this.isFleet : [name, ...otherNames].includes(source.cluster),
    );
    const findCluster = named ? (): Destination => named.logs ?? {} : this.findByNode;
    const total = { known: 0, placed: 0 };
    for (const file of source.files) {
      const { known, placed } = await this.readFile(file, findCluster);
      // A folder may hold a file that has just been rotated, or the log of a node that has served no call.
      if (known === 0) this.passedOver.push(file.path);
      total.known += known;
      total.placed += placed;
    }
    const name = escapeInvisible(source.isFolder ? `The folder ${source.path}` : nameOfFile(source.path));
    if (total.known === 0) throw new FileError(`${name} ${NO_LINE}. ${ADVICE}`);
    // The lines may belong to a cluster that is down, and the report then says that it is incomplete.
    if (total.placed === 0 && this.readings.every(({ logs }) => logs)) {
      throw new FileError(
        `${name} has lines of ${quoteFirstFew([...this.unknownNodes])}, but no one cluster has such a node. Say whose they are with --syslog CLUSTER=PATH.`,
      );
    }
  }

  private async readFile(
    { path, writtenAt }: LogFile,
    findCluster: (node: string) => Destination,
  ): Promise<{ known: number; placed: number }> {
    const counts = { known: 0, placed: 0 };
    const reached = new Set<ClusterSyslog>();
    const clock = new FileClock(writtenAt, (line, time) => {
      counts.known++;
      const destination = findCluster(line.node);
      if (destination) counts.placed++;
      else if (this.unknownNodes.size < MOST_UNKNOWN_NODES && !this.unknownNodes.has(line.node))
        this.unknownNodes.add(copyOf(line.node));
      if (!destination?.syslog) return;
      reached.add(destination.syslog);
      destination.syslog.take(line, time);
    });
    await scanLines(this.counting(readBytes(path)), (text, isCut) => {
      if (isGarbled(text)) this.garbled.add(nameOfFile(path));
      const line = readLine(text, isCut);
      if (line) clock.take(line);
    });
    clock.flush();
    for (const syslog of reached) syslog.endFile();
    if (clock.hasGuessedZone) this.withoutZone.push(nameOfFile(path));
    return counts;
  }

  private async *counting(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      yield chunk;
      this.onProgress((this.bytes += chunk.length));
    }
  }
}
