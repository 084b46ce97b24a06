import { startSimulator } from "../../simulator";
import { median } from "./measure";
import { runPluginAlone } from "./pluginAlone";
import type { Cost } from "./workload";

async function measureOnce(size: number): Promise<Cost> {
  const simulator = await startSimulator();
  try {
    // The primary admin is one of the cluster's `size`.
    return await runPluginAlone(size - 1, simulator);
  } finally {
    await simulator.stop();
  }
}

/** The plugin's own median seconds, and its highest peak memory, against a simulator with no latency. */
export async function measureAlone(size: number, rounds: number): Promise<Cost> {
  const costs: Cost[] = [];
  for (let round = 1; round <= rounds; round++) {
    console.error(`${size} admins without the engine, round ${round} of ${rounds}`);
    costs.push(await measureOnce(size));
  }
  const all = (key: keyof Cost): number[] => costs.map((cost) => cost[key]);
  const megabytes = Math.max(...all("megabytes"));
  return { up: median(all("up")), drift: median(all("drift")), destroy: median(all("destroy")), megabytes };
}
