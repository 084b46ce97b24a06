// Two ways to send one POST. Neither retries, follows a redirect or decompresses.
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { type Agent, request } from "node:https";
import { loadGot } from "./loadGot";
import type { HttpReply } from "./reply";

interface Post {
  url: string;
  headers: Record<string, string>;
  body: string;
  agent: Agent;
  signal: AbortSignal;
  /** Is told how many bytes of the reply have arrived. */
  onProgress: (bytes: number) => void;
}

export type Sender = (post: Post) => Promise<HttpReply>;

export const sendWithGot: Sender = async ({ url, headers, body, agent, signal, onProgress }) => {
  const pending = loadGot().post(url, {
    body,
    headers,
    signal,
    agent: { https: agent },
    retry: { limit: 0 },
    followRedirect: false,
    throwHttpErrors: false,
    decompress: false,
  });
  const response = await pending.on("downloadProgress", ({ transferred }) => {
    onProgress(transferred);
  });
  return { status: response.statusCode, body: response.body, retryAfter: response.headers["retry-after"] };
};

/** For where got's cost would show: the thousands of small reads of a fleet's report, and processes that live for a second. */
export const sendWithNode: Sender = async ({ url, headers, body, agent, signal, onProgress }) => {
  const sent = request(url, { method: "POST", headers, agent, signal }).end(body);
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  // A failure from here on also ends the response, which reports it.
  sent.on("error", () => undefined);
  const chunks: Buffer[] = [];
  let bytes = 0;
  response.on("data", (chunk: Buffer) => {
    chunks.push(chunk);
    onProgress((bytes += chunk.length));
  });
  await once(response, "end", { signal });
  const text = Buffer.concat(chunks).toString();
  return { status: response.statusCode ?? 0, body: text, retryAfter: response.headers["retry-after"] };
};
