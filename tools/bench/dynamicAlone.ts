// The dynamic host with no engine, in a process of its own so that its peak memory can be told from the simulator's.
// The argument is the number of admins. The cluster comes from the environment.
import { DynamicHost, type Provider } from "../../provider/hosts/pulumi/dynamic/host";
import { configSources } from "../../provider/hosts/pulumi/settings";
import type { Props } from "../../provider/util/json";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { secondsForAll } from "./measure";
import { admins } from "./workload";

/** Pulumi's host gives a provider plain values. */
const plain = (props: Props | undefined): Props => unwrapSecrets(props) as Props;

function operation<T>(items: T[], call: (provider: Provider, item: T) => Promise<unknown>): Promise<number> {
  const host = new DynamicHost(configSources({ get: () => undefined, env: process.env }), console.error);
  const provider = host.provider("ClusterAdmin");
  return secondsForAll(items, (item) => call(provider, item));
}

async function main(): Promise<void> {
  const declared = admins(Number(process.argv[2])).map((args) => ({ ...args, __resource: args.username }));
  const state: { id: string; outs: Props; news: Props }[] = [];

  const up = await operation(declared, async (provider, news) => {
    const { id, outs } = await provider.create(plain((await provider.check({}, news)).inputs));
    state.push({ id, outs: plain(outs), news });
  });
  const drift = await operation(state, async (provider, { id, outs, news }) => {
    const { props, inputs } = await provider.read(id, outs);
    const checked = await provider.check(plain(inputs), news);
    if ((await provider.diff(id, plain(props), plain(checked.inputs))).changes)
      throw new Error(`${id} did not settle.`);
  });
  const destroy = await operation(state, (provider, { id, outs }) => provider.delete(id, outs));
  console.log(JSON.stringify({ up, drift, destroy, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

void main();
