import type { z } from "zod";
import { isJsonObject } from "../client/methods";
import { didYouMean } from "../util/suggest";
import { anyString, hasUnknown, type Props, sameJson, UNKNOWN } from "../util/json";

export interface Failure {
  property: string;
  reason: string;
}

export const GARBLED =
  "holds NUL or U+FFFD characters, the mark of text that was read in the wrong encoding. Save its file as UTF-8, or read it with readBannerFile().";

export const isGarbled = (value: unknown): boolean =>
  anyString(value, (text) => text.includes("\0") || text.includes("\uFFFD"));

function concernsUnknown(value: unknown, [key, ...rest]: PropertyKey[]): boolean {
  if (key === undefined || value === UNKNOWN) return hasUnknown(value);
  return (Array.isArray(value) || isJsonObject(value)) && concernsUnknown(Reflect.get(value, key), rest);
}

/**
 * Parses each input on its own, so that an unknown one hides no other's faults. A value that is already in state
 * passes as it is: `ignoreChanges` hands back whatever the cluster had.
 */
export function validate(schema: z.ZodObject, olds: Props, news: Props): { inputs: Props; failures: Failure[] } {
  const shape: Record<string, z.ZodType> = schema.shape;
  const inputs: Props = {};
  const failures: Failure[] = [];
  for (const property of new Set([...Object.keys(shape), ...Object.keys(news)])) {
    const value = news[property] ?? undefined;
    const result = Object.hasOwn(shape, property) ? shape[property]?.safeParse(value) : undefined;
    inputs[property] = result?.success && !hasUnknown(value) ? result.data : value;
    if (value !== undefined && sameJson(value, olds[property])) continue;

    const reasons = result
      ? (result.error?.issues ?? []).filter(({ path }) => !concernsUnknown(value, path)).map(({ message }) => message)
      : [`is not an input. ${didYouMean(property, [...Object.keys(shape), "cluster", "connection"])}`];
    for (const reason of new Set(reasons)) {
      failures.push({ property, reason: value === undefined && result ? `is required. It ${reason}` : reason });
    }
  }
  return { inputs, failures };
}
