// Parses YAML within limits, so that no file can take much time or memory.
import { Composer, type CST, type Document, isAlias, isCollection, isPair, isScalar, Lexer, Parser } from "yaml";

const MAX_TOKENS = 400_000;
const MAX_TOKEN_LENGTH = 1_000_000;
const MAX_LEVELS = 20;
const MAX_ALIASES = 10_000;
/** These two count what an alias repeats each time that it does. */
const MAX_VALUES = 400_000;
const MAX_CHARACTERS = 250_000_000;

export const QUOTE_IT = "YAML gives the first character of this value a meaning. Put the value in quotes.";

export type FailAt = (offset: number | undefined, cause: string) => never;

export const overLimit = (limit: number, things: string): string =>
  `The file has more than the limit of ${limit.toLocaleString("en")} ${things}. Check that it is the right file, or split it.`;

function* tokensOf(text: string, onNewLine: (offset: number) => void, fail: FailAt): Generator<CST.Token> {
  const parser = new Parser(onNewLine);
  let count = 0;
  onNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    if (lexeme.length > MAX_TOKEN_LENGTH) fail(parser.offset, overLimit(MAX_TOKEN_LENGTH, "characters in one value"));
    // Each escape may be an error of its own.
    count += lexeme.split("\\").length;
    if (count > MAX_TOKENS) fail(parser.offset, overLimit(MAX_TOKENS, "words, spaces and marks"));
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_LEVELS) fail(parser.offset, overLimit(MAX_LEVELS, "levels of nesting"));
  }
  yield* parser.end();
}

/** The one document in a text. Its errors are for the caller to report. */
export function parseYaml(text: string, onNewLine: (offset: number) => void, fail: FailAt): Document.Parsed {
  // The parser's own search for repeated keys takes quadratic time, so `checkValues` has one.
  const composer = new Composer({ merge: true, logLevel: "error", uniqueKeys: false });
  // A file may have a fault in every token, and each error would record a stack that nobody reads.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const [document, second] = composer.compose(tokensOf(text, onNewLine, fail), true, text.length);
    if (!document) return fail(0, "The file is empty.");
    if (second && document.errors.length === 0)
      fail(second.range[0], "A second document starts here. Put all into one.");
    return document;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

interface Size {
  values: number;
  characters: number;
}

/** Refuses a key that is repeated, an alias that has no anchor, and aliases that make the document too large. */
export function checkValues({ contents }: Document.Parsed, fail: FailAt): void {
  const anchors = new Map<string, Size>();
  let aliases = 0;

  function measure(node: unknown): Size {
    if (isAlias(node)) {
      if (++aliases > MAX_ALIASES) fail(node.range?.[0], overLimit(MAX_ALIASES, "aliases"));
      return anchors.get(node.source) ?? fail(node.range?.[0], QUOTE_IT);
    }
    if (!isScalar(node) && !isCollection(node)) return { values: 1, characters: 0 };
    // An alias inside its own anchor would never end.
    if (node.anchor !== undefined) anchors.delete(node.anchor);
    const size = { values: 1, characters: isScalar(node) ? (node.source?.length ?? 0) : 0 };
    const keys = new Set<string | undefined>();
    for (const item of isCollection(node) ? node.items : []) {
      if (isPair(item) && isScalar(item.key) && typeof item.key.value !== "symbol") {
        if (keys.has(item.key.source)) fail(item.key.range?.[0], "This name or setting is given twice.");
        keys.add(item.key.source);
      }
      for (const { values, characters } of (isPair(item) ? [item.key, item.value] : [item]).map(measure)) {
        size.values += values;
        size.characters += characters;
      }
    }
    if (size.values > MAX_VALUES) fail(node.range?.[0], overLimit(MAX_VALUES, "values, with its aliases written out"));
    if (size.characters > MAX_CHARACTERS)
      fail(node.range?.[0], overLimit(MAX_CHARACTERS, "characters, with its aliases written out"));
    if (node.anchor !== undefined) anchors.set(node.anchor, size);
    return size;
  }

  measure(contents);
}
