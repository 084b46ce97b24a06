import * as proto from "@pulumi/pulumi/proto/provider_pb";
import type { Struct } from "google-protobuf/google/protobuf/struct_pb";
import { toStruct } from "../../provider/hosts/pulumi/plugin/values";
import type { Simulator } from "../../simulator";
import { PluginProcess } from "../pluginProcess";
import { secondsForAll } from "./measure";
import { admins, type Cost, variablesFor } from "./workload";

interface BenchResource {
  urn: string;
  news: Struct;
  id: string;
  outputs?: Struct;
}

async function check(plugin: PluginProcess, { urn, news }: BenchResource, olds?: Struct): Promise<Struct | undefined> {
  const request = new proto.CheckRequest().setUrn(urn).setOlds(olds).setNews(news);
  return (await plugin.call<proto.CheckResponse>("check", request)).getInputs();
}

async function create(plugin: PluginProcess, resource: BenchResource): Promise<void> {
  const request = new proto.CreateRequest().setUrn(resource.urn).setProperties(await check(plugin, resource));
  const created = await plugin.call<proto.CreateResponse>("create", request);
  resource.id = created.getId();
  resource.outputs = created.getProperties();
}

async function checkForDrift(plugin: PluginProcess, resource: BenchResource): Promise<void> {
  const { urn, id, outputs } = resource;
  const read = await plugin.call<proto.ReadResponse>(
    "read",
    new proto.ReadRequest().setUrn(urn).setId(id).setProperties(outputs),
  );
  const news = await check(plugin, resource, read.getInputs());
  const request = new proto.DiffRequest().setUrn(urn).setId(id).setOlds(read.getProperties()).setNews(news);
  const diff = await plugin.call<proto.DiffResponse>("diff", request);
  if (diff.getChanges() !== proto.DiffResponse.DiffChanges.DIFF_NONE) throw new Error(`${urn} did not settle.`);
}

const remove = (plugin: PluginProcess, { urn, id, outputs }: BenchResource): Promise<void> =>
  plugin.call("delete", new proto.DeleteRequest().setUrn(urn).setId(id).setProperties(outputs));

/** Drives the plugin over gRPC with no engine. Each operation has a process of its own, as under the engine. */
export async function runPluginAlone(count: number, simulator: Simulator): Promise<Cost> {
  const resources: BenchResource[] = admins(count).map((args) => ({
    urn: `urn:pulumi:dev::bench::element:index:ClusterAdmin::${args.username}`,
    news: toStruct({ props: { ...args }, secrets: ["password"] }),
    id: "",
  }));
  const peaks: number[] = [];
  async function operation(work: typeof create): Promise<number> {
    // An endpoint from a variable would be checked against the stack's state, and there is no stack.
    const plugin = await PluginProcess.start(variablesFor(simulator), { endpoint: simulator.endpoint });
    try {
      return await secondsForAll(resources, (resource) => work(plugin, resource));
    } finally {
      peaks.push(await plugin.stop());
    }
  }
  const times = {
    up: await operation(create),
    drift: await operation(checkForDrift),
    destroy: await operation(remove),
  };
  return { ...times, megabytes: Math.max(...peaks) };
}
