import type { ClientRequest, IncomingHttpHeaders } from "node:http";
import { type Agent } from "node:https";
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

const usedHeaders = (headers: IncomingHttpHeaders): Pick<HttpReply, "retryAfter" | "date"> => ({
  retryAfter: headers["retry-after"],
  date: headers.date,
});

/** Resolves if the server answers with HTTP 101. Unless someone listens for that, the request never ends. */
function protocolSwitch(sent: ClientRequest): Promise<HttpReply> {
  return new Promise((resolve) => {
    sent.once("upgrade", (_, socket) => {
      socket.destroy();
      resolve({ status: 101, body: "" });
    });
  });
}

export const sendWithGot: Sender = ({ url, headers, body, agent, signal, onProgress }) => {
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
  const switched = new Promise<HttpReply>((resolve) => {
    void pending.on("request", (sent) => {
      void protocolSwitch(sent).then(resolve);
    });
  });
  const answered = pending
    .on("downloadProgress", ({ transferred }) => {
      onProgress(transferred);
    })
    .then(({ statusCode, body, headers }) => ({ status: statusCode, body, ...usedHeaders(headers) }));
  return Promise.race([switched, answered]);
};
