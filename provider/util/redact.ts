const HIDDEN = "[secret]";
const MAX_LENGTH = 300;

function spellings(secret: string): string[] {
  const escaped = JSON.stringify(secret).slice(1, -1);
  const ascii = escaped.replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const percent = new URLSearchParams({ secret }).toString().slice("secret=".length);
  const all = [secret, secret.trim(), escaped, escaped.replaceAll("/", "\\/"), ascii];
  return [...all, percent, percent.replaceAll("+", "%20")].filter(Boolean);
}

/** Makes text from the cluster fit to print: on one line, short, and without any secret that was sent to it. */
export function redact(text: string, secrets: Iterable<string>): string {
  const forms = [...new Set([...secrets].flatMap(spellings))].sort((a, b) => b.length - a.length);
  // A run of base64 is decoded from each offset, since a secret may start anywhere in it.
  const encodesSecret = (run: string): boolean =>
    [0, 1, 2, 3].some((skip) => {
      const decoded = Buffer.from(run.slice(skip), "base64").toString();
      return forms.some((form) => decoded.includes(form));
    });
  const line = forms
    .reduce((rest, form) => rest.replaceAll(form, HIDDEN), text)
    .replace(/[\w+/-]{2,}={0,2}/g, (run) => (encodesSecret(run) ? HIDDEN : run))
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+|<(?=\{%)/gu, " ");
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line;
}
