import { didYouMean } from "../provider/inspect";
import { type Command, type Flags, UsageError } from "./command";
import { requireFreePath, writeNewFile } from "./newFile";
import { writeToStandardOutput } from "./standardOutput";

export const OUT_FLAG: Command["flags"][string] = {
  value: "<file>",
  help: "Write to this file, which must not exist yet. Default: standard output.",
};

export interface Output {
  /** Absent for standard output. */
  path?: string;
  write(text: string): void;
}

/** Where a command's result goes. A file that exists is refused at once, before any cluster is read. */
export function outputOf({ out: path }: Flags): Output {
  if (path === "") throw new UsageError("--out needs the name of a file.");
  if (typeof path !== "string") return { write: writeToStandardOutput };
  requireFreePath(path);
  return {
    path,
    write(text) {
      writeNewFile(path, text);
    },
  };
}

/** The one of a command's formats that --format names. */
export function formatNamed<Format>(name: string, formats: Map<string, Format>): Format {
  const format = formats.get(name);
  if (format) return format;
  throw new UsageError(`--format is not a known format. ${didYouMean(name, [...formats.keys()])}`);
}
