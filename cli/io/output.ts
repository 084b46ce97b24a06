import { Option } from "commander";
import { didYouMean } from "../../provider/util/suggest";
import { UsageError } from "../command";
import { requireFreePath, writeNewFile } from "./newFile";
import { writeToStandardOutput } from "./standardOutput";

export const OUT_FLAG = new Option(
  "--out <file>",
  "Write to this file, which must not exist yet. Default: standard output.",
);

const CHUNK_LENGTH = 65_536;

export interface Output {
  /** Absent for standard output. */
  path?: string;
  /** A large result comes in pieces, so that it is never in memory as a whole. */
  write(pieces: Iterable<string>): void;
}

/** Joins small pieces, because each write is a call to the system. */
function* inChunks(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** Where a command's result goes. A file that exists is refused at once, before any cluster is read. */
export function outputOf(path: string | undefined): Output {
  if (path === "") throw new UsageError("--out needs the name of a file.");
  if (path !== undefined) requireFreePath(path);
  return {
    path,
    write(pieces) {
      if (path !== undefined) writeNewFile(path, inChunks(pieces));
      else for (const chunk of inChunks(pieces)) writeToStandardOutput(chunk);
    },
  };
}

/** The one of a command's formats that --format names. */
export function formatNamed<Format>(name: string, formats: Record<string, Format>): Format {
  const format = Object.hasOwn(formats, name) ? formats[name] : undefined;
  if (format) return format;
  throw new UsageError(`--format is not a known format. ${didYouMean(name, Object.keys(formats))}`);
}
