// Stands in, on loopback, for the comments of GitHub and GitLab and for a chat's webhook.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { afterTest } from "./cleanUp";

const PIPELINE = { user: { login: "github-actions[bot]" }, author: { id: 1 } };

/** Someone has copied the pipeline's mark. */
const FORGED = { id: 1, body: "<!-- pulumi-netapp-element preview -->", user: { login: "eve" }, author: { id: 2 } };

export async function services() {
  const all = [{ ...FORGED }];
  const state = {
    messages: [],
    isWebhookDown: false,
    comments: () => all.slice(1).map(({ body }) => body),
    forged: all[0],
  };

  function answer(method, path, { body, text }) {
    if (path === "/hook") return state.isWebhookDown ? undefined : state.messages.push(text);
    if (path.endsWith("/user")) return PIPELINE.author;
    if (/\/commits\/\w+\/(pulls|merge_requests)$/.test(path))
      return [{ number: 5, merged_at: "2026-01-01", iid: 5, state: "merged" }];
    const [, id] = /(?:issues\/comments|5\/notes)\/(\d+)$/.exec(path) ?? [];
    if (id) return Object.assign(all[id - 1], { body });
    if (!/\/5\/(comments|notes)$/.test(path)) return undefined;
    return method === "GET" ? all : all[all.push({ ...PIPELINE, id: all.length + 1, body }) - 1];
  }

  const server = createServer(async (request, response) => {
    const body = request.method === "GET" ? {} : await json(request);
    const result = answer(request.method, new URL(request.url, "http://localhost").pathname, body);
    response
      .writeHead(result === undefined ? 404 : 200, { "content-type": "application/json" })
      .end(JSON.stringify(result ?? {}));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => server.close());
  return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}` });
}
