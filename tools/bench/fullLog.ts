import { DynamicHost } from "../../provider/hosts/pulumi/dynamic/host";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { configSources } from "../../provider/hosts/pulumi/settings";
import type { Props } from "../../provider/util/json";
import { type Simulator, startSimulator } from "../../simulator";
import { median, seconds } from "./measure";

const EVENTS = 4000;

function monitorOn(simulator: Simulator): ReturnType<DynamicHost["provider"]> {
  const { endpoint, username, password, fingerprint } = simulator;
  const settings: Props = { endpoint, username, password, fingerprint };
  const sources = configSources({ get: (name) => settings[name], env: {} });
  return new DynamicHost(sources, () => undefined, { exportStack: () => Promise.resolve({ deployment: {} }) }).provider(
    "AccessMonitor",
  );
}

/** The seconds that a log full of changes adds to a monitor's refresh. The simulator's share of that is included. */
export async function costOfFullLog(rounds: number): Promise<number> {
  const simulator = await startSimulator();
  try {
    const { id, outs } = await monitorOn(simulator).create({ reviewedUntil: "2020-01-01", trustedUsers: [] });
    const refresh = async (): Promise<number> => {
      const times = [];
      for (let round = 0; round < rounds; round++) {
        times.push(await seconds(() => monitorOn(simulator).read(id, unwrapSecrets(outs) as Props)));
      }
      return median(times);
    };
    const empty = await refresh();
    for (let n = 0; n < EVENTS; n++) {
      simulator.callAs({ user: "backup" }, "ModifyClusterAdmin", { clusterAdminID: 1, attributes: { n } });
    }
    return (await refresh()) - empty;
  } finally {
    await simulator.stop();
  }
}
