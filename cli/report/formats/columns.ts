// Fitting text into a terminal's columns. The libraries that know each character's width are slow to load and to run,
// so they get only the text that is not ASCII.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as StringWidth from "string-width";
import type * as WrapAnsi from "wrap-ansi";

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

export const widthOf = (text: string): number =>
  isAscii(text) ? text.length : (require("string-width") as typeof StringWidth).default(text);

export const padded = (text: string, width: number): string => text + " ".repeat(Math.max(0, width - widthOf(text)));

/** Breaks text into lines at spaces, and inside a word that is wider than a line. */
export function wrapped(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  if (!isAscii(text)) return (require("wrap-ansi") as typeof WrapAnsi).default(text, width, { hard: true }).split("\n");
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, "g")) ?? [];
}
