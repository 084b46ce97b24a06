// Strikes secrets from messages.
import { escapeCommands, escapeUnits, quote, quoteShort } from "./quote";

/** Pulumi masks a secret with the same word. */
export const HIDDEN = "[secret]";
const MAX_LENGTH = 300;

/** Shorter values are struck only where they stand in quotes, or ordinary words would go too. */
const SHORTEST_BARE_VALUE = 6;

/** Whether `escapeCommands` has escaped a bracket or a colon depends on the text around it, so either spelling matches. */
const patternOf = (form: string): string =>
  form.replace(/[\\^$.*+?()[\]{}|]|:(?=:|$)/g, (sign) =>
    "[:".includes(sign) ? `(?:\\${sign}|\\${escapeUnits(sign)})` : `\\${sign}`,
  );

/** The longest forms go first, so that no part of one is left over. */
function strike(text: string, forms: string[], flags: "g" | "gi"): string {
  return [...new Set(forms)]
    .filter((form) => form.length <= text.length)
    .sort((a, b) => b.length - a.length)
    .reduce((rest, form) => rest.replace(new RegExp(patternOf(form), flags), HIDDEN), text);
}

/** Strikes the values that a program keeps secret from a message of ours. A cluster may give them back in another case. */
export function redactValues(text: string, values: string[]): string {
  const forms = values.flatMap((value) =>
    value.length < SHORTEST_BARE_VALUE ? [quote(value)] : [quote(value), quoteShort(value), value],
  );
  return strike(text, forms, "gi");
}

function spellings(secret: string): string[] {
  const escaped = JSON.stringify(secret).slice(1, -1);
  const ascii = escaped.replace(/[^ -~]/g, escapeUnits);
  const percent = new URLSearchParams({ secret }).toString().slice("secret=".length);
  const all = [secret, secret.trim(), escaped, escaped.replaceAll("/", "\\/"), ascii];
  return [...all, percent, percent.replaceAll("+", "%20")].filter(Boolean);
}

/** Makes text from the cluster fit to print: on one line, short, and without a command or any secret that was sent to it. */
export function redactReply(text: string, secrets: Iterable<string>): string {
  const forms = [...secrets].flatMap(spellings);
  // A run of base64 is decoded from each offset, since a secret may start anywhere in it.
  const encodesSecret = (run: string): boolean =>
    [0, 1, 2, 3].some((skip) => {
      const decoded = Buffer.from(run.slice(skip), "base64").toString();
      return forms.some((form) => decoded.includes(form));
    });
  const line = strike(text, forms, "g")
    .replace(/[\w+/-]{2,}={0,2}/g, (run) => (encodesSecret(run) ? HIDDEN : run))
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+|<(?=\{%)/gu, " ");
  return escapeCommands(line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line);
}
