// What JSON leaves unescaped, but a terminal or Pulumi would act on: control characters, line separators, changes of
// writing direction, and the "<{%" that starts one of Pulumi's colour codes.
const UNSAFE = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]|<(?=\{%)/g;

// The runner of a CI job takes "##[" or "##vso[" anywhere in a line for a command, and "::" at a line's start. Terraform wraps its
// messages, so any word may start a line. No command's name starts as the addresses "::1" and "::ffff:192.0.2.7" go on.
const COMMAND = /(?<=##(?:vso)?)\[|(?<=^|\p{White_Space}):(?=:(?!\d|ffff:))/giu;

/** Writes each UTF-16 unit of the text as a `\uXXXX` escape. */
export const escapeUnits = (text: string): string =>
  text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/**
 * Text in which the runner of a CI job finds no command. A second pass changes nothing. Between the double quotes of JSON,
 * TypeScript, YAML and HCL, the text keeps its value.
 */
export const escapeCommands = (text: string, escape = escapeUnits): string => text.replace(COMMAND, escape);

/** Only for a format that has its own escape for commands. */
export const escapeControls = (text: string): string => text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, escapeUnits);

/** A sentence in which nothing is invisible, and nothing can act on a terminal or on the runner of a CI job. */
export const escapeInvisible = (text: string): string => escapeCommands(escapeControls(text));

/** Not for messages, since it leaves commands as they are. Old state holds digests of text that was quoted in this way. */
export const quoteControls = (text: string): string => JSON.stringify(text).replace(UNSAFE, escapeUnits);

/** Quotes text for a message. The escapes keep a line break, a terminal code or a command in a username from forging output. */
export const quote = (text: string): string => escapeCommands(quoteControls(text));

/** Finds each text that `quote` has put into a sentence. */
export const QUOTED = /"(?:[^"\\]|\\.)*"/g;

export const quoteAll = (texts: readonly string[]): string => texts.map(quote).join(", ");

/** Quotes text as one word of a POSIX shell command. */
export const shellQuote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

const LONGEST_NAME = 200;

/** Quotes text that nothing else limits, such as a name in the event log. */
export const quoteShort = (text: string): string =>
  quote(text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text);

/** A message's first sentence, and the rest if there is more. A full stop between quotes ends no sentence. */
export function splitFirstSentence(message: string): [first: string, rest?: string] {
  const [, first = message, rest] = /^((?:"(?:[^"\\]|\\.)*"|[^"])*?\.)\s+(.*)$/s.exec(message) ?? [];
  return [first, rest];
}
