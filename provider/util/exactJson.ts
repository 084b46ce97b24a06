// JSON that keeps every number as it was written. Another tool may store a 64-bit ID in an admin's attributes, and
// writing the attributes back must not round it. Node 20 has neither `JSON.rawJSON` nor a reviver that sees the source.
import { randomUUID } from "node:crypto";
import { ExactNumber } from "./json";

/** Marks a string that stands in for a number. It is random, so that no real string can be taken for one. */
const MARK = randomUUID();

const MAY_BE_INEXACT = /[\d.]{16}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;

const significantDigits = (number: string): string => number.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");

const isInexact = (token: string): boolean =>
  !token.startsWith('"') && significantDigits(token) !== significantDigits(String(Number(token)));

/** `JSON.parse`, except that a number which JavaScript would round becomes an `ExactNumber`. */
export function parseExactJson(text: string): unknown {
  if (!MAY_BE_INEXACT.test(text)) return JSON.parse(text);
  const marked = text.replace(STRING_OR_NUMBER, (token) => (isInexact(token) ? `"${MARK}${token}"` : token));
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === "string" && value.startsWith(MARK) ? new ExactNumber(value.slice(MARK.length)) : value,
  );
}

const MARKED_NUMBER = new RegExp(`"${MARK}([^"]+)"`, "g");

export function stringifyExactJson(value: unknown): string {
  const marked = JSON.stringify(value, (_, item: unknown) => (item instanceof ExactNumber ? MARK + item.text : item));
  return marked.replace(MARKED_NUMBER, "$1");
}
