import { quote } from "../../util/quote";

const ESCAPES: Partial<Record<string, string>> = { "\\b": "\\u0008", "\\f": "\\u000c" };

/** Text as a string of HCL. No part of it can start a template. */
export function hclString(text: string): string {
  return quote(text.replace(/\p{Surrogate}/gu, "\uFFFD"))
    .replace(/\\./g, (escape) => ESCAPES[escape] ?? escape)
    .replace(/([$%]+)\{/g, (_, signs: string) => (signs.length === 1 ? `${signs}${signs}{` : `${signs}\\u007b`));
}
