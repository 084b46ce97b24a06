// A real cluster keeps 64-bit integers exactly. The simulator holds those that JavaScript would round as BigInts.
import { randomUUID } from "node:crypto";

const MARK = randomUUID();

export function parseJson(text: string): unknown {
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|-?[\d.]+(?:e[+-]?\d+)?/gi, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${MARK}${token}"` : token,
  );
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === "string" && value.startsWith(MARK) ? BigInt(value.slice(MARK.length)) : value,
  );
}

export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? `${MARK}${item.toString()}` : item)).replace(
    new RegExp(`"${MARK}(-?\\d+)"`, "g"),
    "$1",
  );
