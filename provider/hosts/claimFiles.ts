// An engine starts a process for each provider that a program configures. When a rename crosses two of them, one creates
// the new resource and the other deletes the old one, and the second must know that the object is still wanted. So each
// process appends its claims to a file that the others read. The files hold resource names, digests and reasons, and
// nothing secret.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { ClaimExchange } from "../lifecycle/claims";
import type { SharedRecord } from "../lifecycle/ownership";
import { digest } from "../util/digest";
import { errorCode } from "../util/files";
import { tryParseJson } from "../util/json";
import { quote } from "../util/quote";
import { isRunning } from "./processInfo";

const PREFIX = "element-claims-";

/** A file of this name says that a process could not write its claims. It is empty, so that it fits on a full disk. */
const INCOMPLETE = "incomplete";

const OPEN_ATTEMPTS = 20;
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

/** Whether the process that wrote a file still runs. The file's name starts with the ID of that process. */
const hasLiveWriter = (name: string): boolean => isRunning(parseInt(name));

/** Whether a folder is this user's alone, so that nobody else can have put claims into it. */
function isPrivate(stats: fs.Stats): boolean {
  if (!stats.isDirectory()) return false;
  return process.platform === "win32" || (stats.uid === process.getuid?.() && (stats.mode & 0o077) === 0);
}

/** Returns whether the folder is new. Node's own recursive call never ends for a path under /proc. */
function makeFolder(path: string): boolean {
  const parent = dirname(path);
  if (parent !== path && !fs.existsSync(parent)) makeFolder(parent);
  try {
    fs.mkdirSync(path, 0o700);
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

/** Removes what killed processes have left. A newer folder may be in use in a container whose processes do not show. */
export function removeAbandonedFolders(parent: string): void {
  try {
    for (const name of fs.readdirSync(parent).filter((each) => each.startsWith(PREFIX))) {
      const folder = join(parent, name);
      const stats = fs.lstatSync(folder);
      const isOld = isPrivate(stats) && stats.mtimeMs < Date.now() - ABANDONED_AFTER_MS;
      if (isOld && !fs.readdirSync(folder).some(hasLiveWriter)) fs.rmSync(folder, { recursive: true, force: true });
    }
  } catch {
    // Another run may remove a folder at the same moment. A later run takes what is left.
  }
}

export interface ClaimFileOptions {
  /** Where the folder is made. The default is the system's temporary folder. */
  parent?: string;
  /** The name of this process's file. */
  name?: string;
  /** Whether claims still count once their process has ended. The engine's ID must then be unique for all time. */
  outliveProcess?: boolean;
  /** Called in the one process that has made the folder. */
  onNewFolder?: (folder: string) => void;
}

/** Exchanges claims with the other provider processes that one engine has started. */
export class ClaimFiles<T = SharedRecord> implements ClaimExchange<T> {
  readonly folder: string;
  private readonly name: string;
  private readonly bytesRead = new Map<string, number>();
  private file?: number;
  private hasMarked = false;
  private problem?: string;

  /** `warn` is called if the temporary folder cannot be used. */
  constructor(
    engineId: string,
    private readonly warn: (text: string) => void,
    private readonly options: ClaimFileOptions = {},
  ) {
    this.folder = join(options.parent ?? tmpdir(), PREFIX + digest(`${process.getuid?.() ?? ""} ${engineId}`));
    // A process ID may be used again within one run.
    this.name = options.name ?? `${process.pid}-${randomUUID()}`;
  }

  publish(claim: T): void {
    try {
      this.file ??= this.open();
      fs.appendFileSync(this.file, `${JSON.stringify(claim)}\n`);
    } catch (error) {
      this.report((error as Error).message);
      this.markIncomplete();
    }
  }

  get unavailableReason(): string | undefined {
    return this.problem;
  }

  collect(): T[] {
    // The folder was found private when this process opened its own file there.
    const isSafe = (): boolean => this.file !== undefined || isPrivate(fs.lstatSync(this.folder));
    const names = this.unlessGone(() => (isSafe() ? fs.readdirSync(this.folder) : []));
    if (names.includes(INCOMPLETE)) this.report("another provider process could not write there");
    // A file of a process that has ended may be left from an earlier engine that had the same ID.
    const others = names.filter(
      (name) => name !== this.name && (this.options.outliveProcess === true || hasLiveWriter(name)),
    );
    const lines = others.flatMap((name) => this.unlessGone(() => this.readNewLines(name)));
    // A write that failed half-way leaves a line that is not JSON.
    return lines.flatMap((line) => (tryParseJson(line) as T | undefined) ?? []);
  }

  /** Withdraws this process's claims. */
  close(): void {
    if (this.file === undefined) return;
    fs.closeSync(this.file);
    this.file = undefined;
    try {
      fs.rmSync(join(this.folder, this.name), { force: true });
      if (this.hasMarked) fs.rmSync(join(this.folder, INCOMPLETE), { force: true });
      fs.rmdirSync(this.folder);
      removeAbandonedFolders(dirname(this.folder));
    } catch {
      // Another process still has its file there. The last one to exit removes the folder.
    }
  }

  private open(attemptsLeft = OPEN_ATTEMPTS): number {
    try {
      if (makeFolder(this.folder)) this.options.onNewFolder?.(this.folder);
      if (!isPrivate(fs.lstatSync(this.folder))) throw new Error("it belongs to someone else");
      return fs.openSync(join(this.folder, this.name), "w", 0o600);
    } catch (error) {
      // A process that ends removes the folder if it is empty, and may have done so just now.
      if (errorCode(error) !== "ENOENT" || attemptsLeft <= 1) throw error;
      return this.open(attemptsLeft - 1);
    }
  }

  private readNewLines(name: string): string[] {
    const start = this.bytesRead.get(name) ?? 0;
    const file = fs.openSync(join(this.folder, name), "r");
    try {
      const bytes = Buffer.alloc(fs.fstatSync(file).size - start);
      fs.readSync(file, bytes, 0, bytes.length, start);
      const wholeLines = bytes.subarray(0, bytes.lastIndexOf("\n") + 1);
      this.bytesRead.set(name, start + wholeLines.length);
      return wholeLines.toString().split("\n").filter(Boolean);
    } finally {
      fs.closeSync(file);
    }
  }

  /** A missing file is no problem. A process removes its file when it ends, and the last one removes the folder. */
  private unlessGone(read: () => string[]): string[] {
    try {
      return read();
    } catch (error) {
      if (errorCode(error) !== "ENOENT") this.report((error as Error).message);
      return [];
    }
  }

  private markIncomplete(): void {
    if (this.file === undefined || this.hasMarked) return;
    this.hasMarked = true;
    try {
      fs.writeFileSync(join(this.folder, INCOMPLETE), "");
    } catch {
      // If even an empty file cannot be made, the other processes cannot write their claims either, and notice that themselves.
    }
  }

  private report(reason: string): void {
    if (this.problem !== undefined) return;
    this.problem = `Cannot use the temporary folder ${quote(dirname(this.folder))} (${reason}). Set TMPDIR to a folder that has room and that you may write to.`;
    this.warn(`${this.problem} Until then, the provider deletes nothing that another resource might still declare.`);
  }
}

/** The claim files of this process, which it withdraws when it exits. There are none without an engine. */
export function claimFilesOfProcess(
  engineAddress: string | undefined,
  warn: (text: string) => void,
): ClaimFiles | undefined {
  if (engineAddress === undefined) return undefined;
  const files = new ClaimFiles(engineAddress, warn);
  process.once("exit", () => {
    files.close();
  });
  return files;
}
