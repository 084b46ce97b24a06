// The provider with no engine, in a process of its own so that its peak memory can be told from the simulator's.
// Arguments: the number of admins. The cluster comes from the environment.
import type { OutputEnvelope } from "../../provider/lifecycle/state";
import { createProviders, type Provider } from "../../provider/dynamic/provider";
import { Run } from "../../provider/lifecycle/operation";
import { seconds } from "./measure";
import { admins } from "./workload";

/** The engine's default on eight cores. */
const PARALLEL = 32;

async function operation<T>(items: T[], call: (provider: Provider, item: T) => Promise<unknown>): Promise<number> {
  const run = new Run({ kind: "config", get: () => undefined, env: process.env }, console.error);
  const provider = createProviders(run).ClusterAdmin;
  if (!provider) throw new Error("There is no ClusterAdmin provider.");
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await call(provider, item);
  };
  return seconds(() => Promise.all(Array.from({ length: PARALLEL }, worker)));
}

async function main(): Promise<void> {
  const declared = admins(Number(process.argv[2])).map((args) => ({ ...args, __resource: args.username }));
  const state: { id: string; outs: OutputEnvelope; news: (typeof declared)[number] }[] = [];

  const up = await operation(declared, async (provider, news) => {
    const { id, outs } = await provider.create((await provider.check({}, news)).inputs);
    state.push({ id, outs: outs as OutputEnvelope, news });
  });
  const drift = await operation(state, async (provider, { id, outs, news }) => {
    const { props, inputs = {} } = await provider.read(id, outs);
    const { changes } = await provider.diff(id, props as OutputEnvelope, (await provider.check(inputs, news)).inputs);
    if (changes) throw new Error(`${news.username} did not settle.`);
  });
  const destroy = await operation(state, (provider, { id, outs }) => provider.delete(id, outs));
  console.log(JSON.stringify({ up, drift, destroy, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

void main();
