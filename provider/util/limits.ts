// Element's own limits are far lower: 4,096 characters for the banner, and 1,000 bytes for attributes. These only stop
// input that would take minutes to reach that check, or overflow the stack on its way there.
const MAX_TEXT_LENGTH = 1_000_000;
const MAX_DEPTH = 100;

const isPlainData = (value: object): boolean =>
  Array.isArray(value) || Object.prototype.toString.call(value) === "[object Object]";

/**
 * Says how a value goes beyond the limits, in words that follow the property's name. It does not look inside the
 * objects that `isOpaque` picks.
 */
export function exceededLimit(
  value: unknown,
  isOpaque: (value: object) => boolean = () => false,
  depth = 0,
): string | undefined {
  if (typeof value === "string" && value.length > MAX_TEXT_LENGTH) {
    return "holds more than 1,000,000 characters, which is far beyond what Element takes. Shorten it.";
  }
  if (typeof value !== "object" || value === null || isOpaque(value) || !isPlainData(value)) return undefined;
  if (depth >= MAX_DEPTH) return `is nested more than ${MAX_DEPTH} levels deep. Flatten it.`;
  for (const item of Object.values(value)) {
    const reason = exceededLimit(item, isOpaque, depth + 1);
    if (reason) return reason;
  }
  return undefined;
}
