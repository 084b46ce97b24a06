// JSON that keeps every number as it was written. Another tool may store a 64-bit ID in an admin's attributes, and
// writing the attributes back must not round it.
import { isSafeNumber, parse, stringify } from "lossless-json";
import { ExactNumber } from "./json";

/** `JSON.parse`, except that a number which JavaScript might round becomes an `ExactNumber`. It is many times slower. */
export const parseExactJson = (text: string): unknown =>
  parse(text, undefined, {
    parseNumber: (digits) => (isSafeNumber(digits) ? Number(digits) : new ExactNumber(digits)),
    onDuplicateKey: ({ newValue }) => newValue,
  });

const exactNumbers = {
  test: (value: unknown) => value instanceof ExactNumber,
  stringify: (value: unknown) => (value as ExactNumber).text,
};

export const stringifyExactJson = (value: object): string =>
  stringify(value, undefined, undefined, [exactNumbers]) ?? "";
