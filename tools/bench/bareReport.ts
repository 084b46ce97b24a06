// Makes the requests of `report` for the clusters in a file, and nothing else.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { Agent, request } from "node:https";
import { json } from "node:stream/consumers";
import { createSecureContext } from "node:tls";

const METHODS =
  "GetAPI GetClusterInfo ListClusterAdmins ListClusterAdmins ListEvents ListActiveAuthSessions GetLdapConfiguration ListIdpConfigurations GetLoginBanner GetClusterSshInfo GetRemoteLoggingHosts";

const { BENCH_CA, ELEMENTSW_USERNAME = "", ELEMENTSW_PASSWORD = "" } = process.env;
const secureContext = createSecureContext({ ca: BENCH_CA });

async function read(endpoint: string): Promise<void> {
  const agent = new Agent({ keepAlive: true, secureContext });
  for (const method of METHODS.split(" ")) {
    const sent = request(`https://${endpoint}/json-rpc/12.5`, {
      method: "POST",
      agent,
      auth: `${ELEMENTSW_USERNAME}:${ELEMENTSW_PASSWORD}`,
    });
    sent.setHeader("content-type", "application/json-rpc").end(JSON.stringify({ method, params: {}, id: 1 }));
    const [response] = (await once(sent, "response")) as [IncomingMessage];
    if (((await json(response)) as { result?: unknown }).result === undefined) throw new Error(`${method} failed.`);
  }
  agent.destroy();
}

const clusters = JSON.parse(readFileSync(process.argv[2] ?? "", "utf8")) as Record<string, { endpoint: string }>;
for (const { endpoint } of Object.values(clusters)) void read(endpoint);
