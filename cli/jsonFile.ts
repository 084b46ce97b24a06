import { FileError, readTextFile } from "../provider/inspect";

export function readJson(path: string): unknown {
  const text = readTextFile(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote the file, and gives a position only for some faults.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const place = position === undefined ? "" : ` at line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new FileError(
      `${path} is not valid JSON${place}. Look for a comma, a quote or a bracket that is missing or too many.`,
    );
  }
}
