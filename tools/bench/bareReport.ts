// Makes the requests of `report` for the clusters in a file, with got, and nothing else.
import { readFileSync } from "node:fs";
import { Agent } from "node:https";
import { createSecureContext } from "node:tls";
import { got } from "got";

const METHODS =
  "GetAPI GetClusterInfo ListClusterAdmins ListClusterAdmins ListEvents ListActiveAuthSessions GetLdapConfiguration ListIdpConfigurations GetLoginBanner GetClusterSshInfo GetRemoteLoggingHosts";

const { BENCH_CA, ELEMENTSW_USERNAME: username, ELEMENTSW_PASSWORD: password } = process.env;
const secureContext = createSecureContext({ ca: BENCH_CA });

async function read(endpoint: string): Promise<void> {
  const agent = new Agent({ keepAlive: true, secureContext });
  for (const method of METHODS.split(" ")) {
    const { result } = await got
      .post(`https://${endpoint}/json-rpc/12.5`, {
        agent: { https: agent },
        username,
        password,
        headers: { "content-type": "application/json-rpc" },
        json: { method, params: {}, id: 1 },
      })
      .json<{ result?: unknown }>();
    if (result === undefined) throw new Error(`${method} failed.`);
  }
  agent.destroy();
}

const clusters = JSON.parse(readFileSync(process.argv[2] ?? "", "utf8")) as Record<string, { endpoint: string }>;
for (const { endpoint } of Object.values(clusters)) void read(endpoint);
