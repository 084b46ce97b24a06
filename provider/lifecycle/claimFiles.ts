// Each explicit provider is a process of its own. When a rename crosses two of them, one creates the new resource and
// the other deletes the old one, and the second must know that the object is still wanted. So each process appends its
// claims to a file that the others read. The files hold resource names and digests, and nothing secret.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { digest } from "../util/digest";
import type { Claim, ClaimExchange } from "./claims";

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Whether a folder is this user's alone, so that nobody else can have put claims into it. */
function isPrivate(folder: string): boolean {
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return false;
  return process.platform === "win32" || (stats.uid === process.getuid?.() && (stats.mode & 0o077) === 0);
}

/**
 * Reads the claims of the other provider processes that one engine has started, and publishes none. It suits a
 * process that may be killed without warning, which could not remove its file.
 */
export class ClaimReader implements ClaimExchange {
  protected readonly folder: string;
  private readonly bytesRead = new Map<string, number>();

  constructor(engineAddress: string) {
    this.folder = join(tmpdir(), `element-claims-${digest(`${process.getuid?.() ?? ""} ${engineAddress}`)}`);
  }

  collect(): Claim[] {
    try {
      if (!isPrivate(this.folder)) return [];
      // A file of a process that has ended is left from an earlier engine that had the same port.
      const others = fs.readdirSync(this.folder).filter((pid) => Number(pid) !== process.pid && isRunning(Number(pid)));
      return others.flatMap((pid) => this.readNewLines(pid)).map((line) => JSON.parse(line) as Claim);
    } catch (error) {
      // The other process has just ended, and has taken its file with it.
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
      throw error;
    }
  }

  private readNewLines(pid: string): string[] {
    const start = this.bytesRead.get(pid) ?? 0;
    const file = fs.openSync(join(this.folder, pid), "r");
    try {
      const bytes = Buffer.alloc(fs.fstatSync(file).size - start);
      fs.readSync(file, bytes, 0, bytes.length, start);
      const wholeLines = bytes.subarray(0, bytes.lastIndexOf("\n") + 1);
      this.bytesRead.set(pid, start + wholeLines.length);
      return wholeLines.toString().split("\n").filter(Boolean);
    } finally {
      fs.closeSync(file);
    }
  }
}

/** Also publishes this process's claims, until the process exits. */
export class ClaimFiles extends ClaimReader {
  private file?: number | "unavailable";

  /** `warn` is called if the temporary folder cannot be used. */
  constructor(
    engineAddress: string,
    private readonly warn: (text: string) => void,
  ) {
    super(engineAddress);
  }

  publish(claim: Claim): void {
    this.file ??= this.open();
    if (this.file !== "unavailable") fs.writeSync(this.file, `${JSON.stringify(claim)}\n`);
  }

  private open(): number | "unavailable" {
    const path = join(this.folder, String(process.pid));
    try {
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      if (!isPrivate(this.folder)) throw new Error("it belongs to someone else");
      const file = fs.openSync(path, "w", 0o600);
      process.once("exit", () => {
        fs.closeSync(file);
        fs.rmSync(path, { force: true });
        try {
          fs.rmdirSync(this.folder);
        } catch {
          // Another process still has its file there. The last one to exit removes the folder.
        }
      });
      return file;
    } catch (error) {
      this.warn(
        `Cannot use the temporary folder ${this.folder} (${(error as Error).message}). Until that is mended, give an alias to any resource that you rename and move to another provider.`,
      );
      return "unavailable";
    }
  }
}
