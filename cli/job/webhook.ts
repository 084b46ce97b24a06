// Tells people, through an incoming webhook of the kind that Slack and Mattermost have.
import { ElementError } from "../../provider/client/errors";
import { errorCode } from "../../provider/util/files";
import { escapeUnits } from "../../provider/util/quote";

export const WEBHOOK_VARIABLE = "STORAGE_WEBHOOK_URL";

/** Slack splits a longer message by itself, and that would break its block of code. */
const MOST_CHARACTERS = 3000;
const TIMEOUT_MS = 15_000;

/** In a block of code, no name becomes a link or a mention. Only these characters have a meaning there. */
function blocksOf(text: string): string[] {
  const escaped = text.replace(/[`<&]/g, escapeUnits);
  const parts = escaped.match(new RegExp(`[^]{1,${MOST_CHARACTERS}}(?:\\n|$)|[^]{${MOST_CHARACTERS}}`, "g")) ?? [];
  return parts.map((part) => `\`\`\`\n${part.trimEnd()}\n\`\`\``);
}

/** It fails unless the whole text has been sent, or no webhook is set. */
export async function notify(heading: string, text: string): Promise<void> {
  const url = process.env[WEBHOOK_VARIABLE];
  if (!url) return;
  const { got, HTTPError } = await import("got");
  const options = {
    timeout: { request: TIMEOUT_MS },
    retry: { limit: 1, methods: ["POST" as const] },
    followRedirect: false,
  };
  for (const block of blocksOf(text)) {
    // The address is a secret, and got's own errors have it.
    const failure = await got.post(url, { ...options, json: { text: `${heading}\n${block}` } }).then(
      ({ statusCode }) => (statusCode < 300 ? undefined : `HTTP ${statusCode}`),
      (error: unknown) => (error instanceof HTTPError ? `HTTP ${error.response.statusCode}` : errorCode(error)),
    );
    if (failure !== undefined)
      throw new ElementError(`The webhook has not taken the message (${failure}). Check ${WEBHOOK_VARIABLE}.`);
  }
}
