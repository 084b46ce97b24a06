import type * as z from "zod";
import { contains, hasUnknown, isJsonObject, type Props, sameJson, UNKNOWN } from "../util/json";
import { exceededLimit } from "../util/limits";
import { unknownKey } from "../util/suggest";
import { TARGET } from "../cluster/settings/sources";

export interface Failure {
  /** Absent when the failure concerns no single input. */
  property?: string;
  /** A whole message, which names the property. */
  reason: string;
}

export const failure = (property: string, reason: string): Failure => ({ property, reason: `${property} ${reason}` });

/** `reader` is the SDK's function for the field's file, if it has one. */
export function garbledReason(reader: string | undefined): string {
  const remedy = reader === undefined ? "" : `, or in TypeScript read it with ${reader}()`;
  return `holds NUL or U+FFFD characters, which come from reading text in the wrong encoding. Save its file as UTF-8${remedy}.`;
}

export const isGarbled = (value: unknown): boolean =>
  contains(value, (part) => typeof part === "string" && (part.includes("\0") || part.includes("\uFFFD")));

/** Whether the part of a value that a zod issue points to is not yet known, or has such a part. */
function concernsUnknown(value: unknown, [key, ...rest]: PropertyKey[]): boolean {
  if (key === undefined || value === UNKNOWN) return hasUnknown(value);
  return (Array.isArray(value) || isJsonObject(value)) && concernsUnknown(Reflect.get(value, key), rest);
}

function validateField(rule: z.ZodType, value: unknown): { value: unknown; reasons: string[] } {
  const result = rule.safeParse(value);
  if (result.success) return { value: hasUnknown(value) ? value : result.data, reasons: [] };
  const messages = result.error.issues
    .filter(({ path }) => !concernsUnknown(value, path))
    .map(({ message }) => message);
  const reasons = [...new Set(messages)].map((reason) => (value === undefined ? `is required. It ${reason}` : reason));
  return { value, reasons };
}

/**
 * Parses each input on its own, so that an unknown one hides no faults of another. A value that is already in state
 * passes as it is, because an engine hands back whatever the cluster had where changes are ignored.
 */
export function validate(schema: z.ZodObject, olds: Props, news: Props): { inputs: Props; failures: Failure[] } {
  const rules = new Map(Object.entries<z.ZodType>(schema.shape));
  const inputs: Props = {};
  const failures: Failure[] = [];
  for (const property of new Set([...rules.keys(), ...Object.keys(news)])) {
    const given = news[property] ?? undefined;
    const rule = rules.get(property);
    const isInState = given !== undefined && sameJson(given, olds[property]);
    const tooLarge = isInState ? undefined : exceededLimit(given);
    if (tooLarge) {
      failures.push(failure(property, tooLarge));
    } else if (rule) {
      const { value, reasons } = validateField(rule, given);
      inputs[property] = value;
      if (!isInState) failures.push(...reasons.map((reason) => failure(property, reason)));
    } else if (!isInState) {
      failures.push({ property, reason: unknownKey(property, given, "an input", [...rules.keys(), ...TARGET]) });
    }
  }
  return { inputs, failures };
}
