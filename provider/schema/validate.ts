import type * as z from "zod";
import type { Wording } from "../client/wording";
import { TARGET } from "../cluster/settings/sources";
import { contains, hasUnknown, isJsonObject, type Props, sameJson, UNKNOWN } from "../util/json";
import { exceededLimit } from "../util/limits";
import { unknownKey } from "../util/suggest";

export interface Failure {
  /** Absent when the failure concerns no single input. */
  property?: string;
  /** A whole message, which names the property. */
  reason: string;
}

/** `reason` follows the property's name. */
export const failure = (wording: Wording, property: string, reason: string): Failure => ({
  property,
  reason: `${wording.field(property)} ${reason}`,
});

export const isGarbled = (value: unknown): boolean =>
  contains(value, (part) => typeof part === "string" && (part.includes("\0") || part.includes("\uFFFD")));

/** Whether the part of a value that a zod issue points to is not yet known, or has such a part. */
function concernsUnknown(value: unknown, [key, ...rest]: PropertyKey[]): boolean {
  if (key === undefined || value === UNKNOWN) return hasUnknown(value);
  return (Array.isArray(value) || isJsonObject(value)) && concernsUnknown(Reflect.get(value, key), rest);
}

/** The message for a rule that has none of its own, because it needs the host's words. It never repeats the value. */
function explain(issue: z.core.$ZodRawIssue, rule: z.ZodType, wording: Wording): string | undefined {
  if (issue.code !== "invalid_type" || issue.expected !== "string") return rule.meta()?.invalid?.(wording);
  const type = typeof issue.input;
  const notText = `must be text${type === "number" || type === "boolean" ? wording.mistyped(type) : "."}`;
  return issue.path?.length ? `has an entry that ${notText}` : notText;
}

function validateField(rule: z.ZodType, value: unknown, wording: Wording): { value: unknown; reasons: string[] } {
  const result = rule.safeParse(value, { error: (issue) => explain(issue, rule, wording) });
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
export function validate(
  schema: z.ZodObject,
  olds: Props,
  news: Props,
  wording: Wording,
): { inputs: Props; failures: Failure[] } {
  const rules = new Map(Object.entries<z.ZodType>(schema.shape));
  const inputs: Props = {};
  const failures: Failure[] = [];
  for (const property of new Set([...rules.keys(), ...Object.keys(news)])) {
    const given = news[property] ?? undefined;
    const rule = rules.get(property);
    const isInState = given !== undefined && sameJson(given, olds[property]);
    const tooLarge = isInState ? undefined : exceededLimit(given);
    if (tooLarge) {
      failures.push(failure(wording, property, tooLarge));
    } else if (rule) {
      const { value, reasons } = validateField(rule, given, wording);
      inputs[property] = value;
      if (!isInState) failures.push(...reasons.map((reason) => failure(wording, property, reason)));
    } else if (!isInState) {
      failures.push({ property, reason: unknownKey(property, given, "an input", [...rules.keys(), ...TARGET]) });
    }
  }
  return { inputs, failures };
}
