// The requests that the provider makes for local admins, and nothing else. The cluster comes from the environment.
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { Agent, request } from "node:https";
import { json } from "node:stream/consumers";
import type { AdminArgs } from "./workload";

type Login = Pick<AdminArgs, "username" | "password">;

const { BENCH_ENDPOINT = "", BENCH_CA, BENCH_USERNAME = "", BENCH_PASSWORD = "" } = process.env;
const OWN_LOGIN = { username: BENCH_USERNAME, password: BENCH_PASSWORD };
const agent = new Agent({ keepAlive: true, maxSockets: 6, ca: BENCH_CA });

async function call(method: string, params = {}, { username, password }: Login = OWN_LOGIN): Promise<unknown> {
  const sent = request(`https://${BENCH_ENDPOINT}/json-rpc/12.5`, {
    method: "POST",
    agent,
    auth: `${username}:${password}`,
  });
  sent.setHeader("content-type", "application/json-rpc").end(JSON.stringify({ method, params, id: 1 }));
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  const { result } = (await json(response)) as { result?: unknown };
  if (result === undefined) throw new Error(`${method} failed.`);
  return result;
}

let opened: Promise<unknown> | undefined;
let readBack: Promise<unknown> | undefined;

const open = (): Promise<unknown> =>
  (opened ??= call("GetAPI")
    .then(() => call("GetClusterInfo"))
    .then(() => call("ListClusterAdmins")));

async function write(method: string, params: object): Promise<unknown> {
  await open();
  const result = await call(method, params);
  await (readBack ??= call("ListClusterAdmins"));
  return result;
}

/** Resolves to the new account's ID. */
export async function add({ username, password, access, acceptEula }: AdminArgs): Promise<string> {
  const result = await write("AddClusterAdmin", { username, password, access, acceptEula, attributes: {} });
  return String((result as { clusterAdminID: number }).clusterAdminID);
}

export async function verify(login: Login): Promise<void> {
  await open();
  await call("GetAPI", {}, login);
}

export async function remove(id: string): Promise<void> {
  await write("RemoveClusterAdmin", { clusterAdminID: Number(id) });
}
