import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { startSimulator } from "../../simulator";
import { median } from "./measure";
import { runPluginAlone } from "./pluginAlone";
import type { Cost, Host } from "./workload";

async function measureOnce(host: Host, size: number): Promise<Cost> {
  const simulator = await startSimulator();
  const env = {
    ELEMENTSW_SERVER: simulator.endpoint,
    ELEMENTSW_USERNAME: simulator.username,
    ELEMENTSW_PASSWORD: simulator.password,
    ELEMENTSW_FINGERPRINT: simulator.fingerprint,
  };
  try {
    // The primary admin is one of the cluster's `size`.
    if (host === "plugin") return await runPluginAlone(size - 1, env);
    const args = [join(__dirname, "dynamicAlone.js"), String(size - 1)];
    return JSON.parse((await promisify(execFile)(process.execPath, args, { env })).stdout) as Cost;
  } finally {
    await simulator.stop();
  }
}

/** The provider's own median seconds, and its highest peak memory, against a simulator with no latency. */
export async function measureAlone(host: Host, size: number, rounds: number): Promise<Cost> {
  const costs: Cost[] = [];
  for (let round = 1; round <= rounds; round++) {
    console.error(`${size} admins without the engine, ${host}, round ${round} of ${rounds}`);
    costs.push(await measureOnce(host, size));
  }
  const all = (key: keyof Cost): number[] => costs.map((cost) => cost[key]);
  const megabytes = Math.max(...all("megabytes"));
  return { up: median(all("up")), drift: median(all("drift")), destroy: median(all("destroy")), megabytes };
}
