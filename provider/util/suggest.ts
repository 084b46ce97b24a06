import { distance } from "fastest-levenshtein";

const sortedLetters = (word: string): string => word.split("").sort().join("");

/** The number of edits between two words. A swap of letters, which the library counts as two edits, is one slip. */
const editsBetween = (a: string, b: string): number =>
  distance(a, b) - Number(a !== b && sortedLetters(a) === sortedLetters(b));

/** The known word that `word` is a misspelling or a short form of, if there is one. */
export function nearMiss(word: string, known: readonly string[]): string | undefined {
  const typed = word.trim().toLowerCase();
  const close = known.flatMap((candidate) => {
    const lower = candidate.toLowerCase();
    const allowed = lower.length > 5 ? 2 : 1;
    if (typed.length >= 4 && lower.startsWith(typed)) return [{ candidate, edits: lower.length - typed.length }];
    const edits = typed.length > lower.length + allowed ? Infinity : editsBetween(typed, lower);
    return edits <= allowed ? [{ candidate, edits }] : [];
  });
  return close.sort((a, b) => a.edits - b.edits)[0]?.candidate;
}

/** A sentence that says what to write in place of `word`. */
export function didYouMean(word: string, known: readonly string[]): string {
  const suggestion = nearMiss(word, known);
  return suggestion === undefined ? `Write one of: ${known.join(", ")}.` : `Did you mean "${suggestion}"?`;
}

/**
 * Says that a key is not among the known ones. In YAML, a password becomes a key if it has a comma or no space after its
 * colon. So only a plain word that has a value is repeated.
 */
export function unknownKey(key: string, value: unknown, what: string, known: readonly string[]): string {
  if (value != null && /^[A-Za-z][\w-]{0,63}$/.test(key)) return `${key} is not ${what}. ${didYouMean(key, known)}`;
  return `<a key that may be secret> is not ${what}. Put a space after each colon, and quotes around a value that has a comma. Write one of: ${known.join(", ")}.`;
}
