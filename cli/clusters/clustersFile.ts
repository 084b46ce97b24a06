// A file in the shape of `element:clusters`. It may hold passwords, so no message quotes a value from it.
import {
  CST,
  type Document,
  type ErrorCode,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  Lexer,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from "yaml";
import { FileError, nameOfFile, overLimit, readTextFile } from "../../provider/util/files";
import { isJsonObject } from "../../provider/util/json";

/** A thousand clusters that each have a chain of three CAs take about 6 MB. */
const MAX_MEGABYTES = 10;
/** The parser takes up to 1 kB of memory for a token. Ten thousand clusters of six settings have about 300,000. */
const MAX_TOKENS = 500_000;
const MAX_LEVELS = 1000;
export const MAX_CLUSTERS = 10_000;

const SHAPE = 'Give each cluster a name and its settings, such as east: { endpoint: "192.0.2.10" }.';
const COMMENT = "Start a comment with #, or take it out.";
const QUOTE_IT = "YAML gives the first character of this value a meaning. Put the value in quotes.";
const TOO_DEEP = "This is nested too deeply. Check that it is the right file.";
const INDENT = "The indentation is uneven, a colon is missing, or a value that has a colon needs quotes.";

const CAUSES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: "YAML does not allow a tab as indentation. Use spaces.",
  BAD_DQ_ESCAPE: "A backslash in double quotes must be written twice.",
  TAG_RESOLVE_FAILED: QUOTE_IT,
  BAD_SCALAR_START: QUOTE_IT,
  MULTIPLE_DOCS: "A second document starts here. Put all into one.",
  RESOURCE_EXHAUSTION: TOO_DEEP,
  BAD_INDENT: INDENT,
  BLOCK_AS_IMPLICIT_KEY: INDENT,
  MULTILINE_IMPLICIT_KEY: INDENT,
};

const SYNTAX =
  "This is neither JSON nor YAML. Look for a comma, a colon, a quote or a bracket that is missing or too many.";

type FailAt = (offset: number | undefined, cause: string) => never;

interface ClusterEntry {
  name: string;
  settings: unknown;
  /** The line of one of the cluster's settings, or else of its name. */
  lineOf: (setting?: string) => number;
}

/**
 * Puts each anchor's value in the place of its aliases, so that the limit on size holds for all that they repeat. The
 * library's `maxAliasCount` refuses a real fleet with two tiers of anchors, and lets a merge key repeat any amount.
 */
function writeOutAliases(document: Document, fail: FailAt): void {
  const anchors = new Map<string, Node>();
  const seen = new Set<Node>();
  let size = 0;
  visit(document, {
    Alias: (_, { range, source }) => anchors.get(source) ?? fail(range?.[0], QUOTE_IT),
    Value(_, node, path) {
      if (++size > MAX_TOKENS) fail(0, "In this file the aliases repeat too much. Write the settings out.");
      // An alias inside its own anchor would never end.
      if (path.length > MAX_LEVELS) fail(node.range?.[0], TOO_DEEP);
      if (node.anchor !== undefined && !seen.has(node)) anchors.set(node.anchor, node);
      seen.add(node);
    },
  });
}

/**
 * Makes every value the text that was typed, so that a password `0123` and a version `12.10` keep their digits. It refuses
 * what YAML would read otherwise than it was meant, such as a password that starts with `&`.
 */
function keepAsTyped(document: Document, fail: FailAt): void {
  visit(document, {
    Map(_, { items }) {
      const names = new Set<string | undefined>();
      for (const { key } of items) {
        if (isCollection(key) || isAlias(key)) fail(key.range?.[0], `This is not a name. ${SHAPE}`);
        if (!isScalar(key) || typeof key.value === "symbol") continue;
        if (names.has(key.source)) fail(key.range?.[0], "This name or setting is given twice.");
        names.add(key.source);
      }
    },
    Scalar(role, node) {
      const { anchor, range, source = "", type, value } = node;
      if (anchor !== undefined && source === "") fail(range?.[0], QUOTE_IT);
      if (type === "PLAIN" && /^[“”„‘’]/.test(source)) fail(range?.[0], "These quotes are curly. Use straight ones.");
      if (type === "PLAIN" && /^(\/\/|\/\*)/.test(source) && role === "key") fail(range?.[0], COMMENT);
      if (typeof value !== "symbol" && (value !== null || role === "key")) node.value = source;
    },
  });
}

function valueOf(document: Document, fail: FailAt): unknown {
  try {
    return document.toJS();
  } catch {
    return fail(0, "A merge key must be followed by the alias of an entry, as in <<: *east.");
  }
}

/** Text that is pasted from a page or a chat may have no-break spaces as indentation, and after a name. */
const withPlainSpaces = (text: string): string =>
  text.replace(/^(?=.*\u00a0)[ \u00a0]*([^\s:]+:\u00a0+)?/gm, (start) => start.replaceAll("\u00a0", " "));

/** The parser misjudges these lines, so they are named in place of its own cause. */
function refuseFencesAndComments(text: string, fail: FailAt): void {
  const [fence, comment] = [text.search(/^ *```/m), text.search(/^ *\/(\/ |\*)/m)];
  if (fence >= 0) fail(fence, "This is the fence of a Markdown code block. Take it out, and the last one too.");
  if (comment >= 0) fail(comment, COMMENT);
}

/** Measures the text before it is parsed. An escape counts as a token, because each may be an error of its own. */
function hasTooManyTokens(text: string): boolean {
  let count = 0;
  for (const token of new Lexer().lex(text)) {
    if (token === CST.SCALAR || CST.tokenType(token) === "space") continue;
    count += token.split("\\", MAX_TOKENS + 1).length;
    if (count > MAX_TOKENS) return true;
  }
  return false;
}

export function readClustersFile(path: string): ClusterEntry[] {
  const text = withPlainSpaces(readTextFile(path, MAX_MEGABYTES));
  if (hasTooManyTokens(text)) throw overLimit(path, MAX_TOKENS, "words, marks and line ends");
  const lineCounter = new LineCounter();
  const lineOfOffset = (offset = 0): number => Math.max(1, lineCounter.linePos(offset).line);
  const fail: FailAt = (offset, cause) => {
    throw new FileError(`${nameOfFile(path)}, line ${lineOfOffset(offset)}: ${cause}`);
  };

  // The library's own search for repeated keys takes quadratic time, and would take 007 and 7 for one name.
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, uniqueKeys: false });
  const fault = document.errors[0] ?? document.warnings[0];
  if (fault) refuseFencesAndComments(text, fail);
  if (fault) fail(fault.pos[0], CAUSES[fault.code] ?? SYNTAX);
  keepAsTyped(document, fail);
  writeOutAliases(document, fail);
  const clusters = valueOf(document, fail);
  if (!isJsonObject(clusters) || Object.keys(clusters).length === 0 || !isMap(document.contents)) {
    return fail(0, `There are no clusters here. ${SHAPE}`);
  }

  if (document.contents.items.length > MAX_CLUSTERS) {
    return fail(0, `The file has more than the limit of ${MAX_CLUSTERS.toLocaleString("en")} clusters. Split it.`);
  }

  return document.contents.items.map(({ key, value }) => {
    const start = isNode(key) ? key.range[0] : 0;
    const name = isScalar(key) ? key.value : undefined;
    if (typeof name !== "string" || !/^\P{C}{1,1000}$/u.test(name)) return fail(start, `This is not a name. ${SHAPE}`);
    // What stands in the place of a name here may be a password that has slipped out of its entry.
    if (!isJsonObject(clusters[name])) return fail(start, `This entry has no settings. ${SHAPE}`);
    const keys = isMap(value) ? value.items.flatMap((item) => (isScalar(item.key) ? item.key : [])) : [];
    const lineOf = (setting?: string): number =>
      lineOfOffset(keys.find((each) => each.value === setting)?.range[0] ?? start);
    return { name, settings: clusters[name], lineOf };
  });
}
