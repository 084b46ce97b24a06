import { findNodeAtLocation, parse, type ParseError, parseTree } from "jsonc-parser";
import { FileError, nameOfFile, readTextFile, tryParseJson } from "../provider/inspect";

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split("\n").length;

/** Node's own message may quote the file, and gives a position only for some faults. */
function describeFault(text: string): string {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    // The text is nested too deeply for that parser.
  }
  const [first] = errors;
  const place = first ? ` at line ${lineAt(text, first.offset)}` : "";
  const isCutOff =
    first !== undefined && first.offset + first.length >= text.trimEnd().length && !/[}\]]\s*$/.test(text);
  const advice = isCutOff
    ? "It is cut off, or has other text at its end."
    : "Look for a comment, or for a comma, a straight double quote or a bracket that is missing or too many.";
  return `is not valid JSON${place}. ${advice}`;
}

export interface JsonFile {
  value: unknown;
  /** The line of the member at this path or, if it is missing, of the object that lacks it. */
  lineOf: (path: (string | number)[]) => number;
}

/** Reads a JSON file of at most this many megabytes. */
export function readJson(path: string, megabytes?: number): JsonFile {
  const text = readTextFile(path, megabytes);
  const value = tryParseJson(text);
  if (value === undefined)
    throw new FileError(`${nameOfFile(path)} ${text.trim() === "" ? "is empty." : describeFault(text)}`);
  const lineOf: JsonFile["lineOf"] = (place) => {
    const tree = parseTree(text);
    const node = tree && (findNodeAtLocation(tree, place) ?? findNodeAtLocation(tree, place.slice(0, -1)));
    return lineAt(text, node?.offset ?? 0);
  };
  return { value, lineOf };
}
