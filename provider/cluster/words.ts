// A sentence in which our own words stand apart from the names in it. Whoever prints it can quote, mark up or hide each name.
import { quoteShort } from "../util/quote";

/** A text that comes from a user or a cluster, such as a username or an access type. */
export interface Name {
  name: string;
}

export type Word = string | Name;

export const nameIn = (name: string): Name => ({ name });

export const withCommas = (items: Word[]): Word[] =>
  items.flatMap((item, index) => (index === 0 ? [item] : [", ", item]));

export const inPlainText = (words: Word[]): string =>
  words.map((word) => (typeof word === "string" ? word : quoteShort(word.name))).join("");
