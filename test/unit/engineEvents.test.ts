import { once } from "node:events";
import { credentials } from "@grpc/grpc-js";
import { EventsClient } from "@pulumi/pulumi/proto/events_grpc_pb";
import { EventRequest } from "@pulumi/pulumi/proto/events_pb";
import { listenToEngine } from "../../cli/review/listener";
import { pulumiRuns } from "../../cli/review/pulumi/runs";
import { afterTest } from "../support/cleanUp";

const metadata = { op: "delete", type: "element:index:ClusterAdmin", old: "ę".repeat(3_000_000) };
const DELETE = JSON.stringify({ resourcePreEvent: { metadata } });
const END = JSON.stringify({ cancelEvent: {} });

/** Sends each run's events as the engine does, and resolves to what the listener has made of them. */
async function listenTo(...runs) {
  const { env, finish } = await listenToEngine();
  const address = env.PULUMI_OPTION_EVENT_LOG.replace("tcp://", "");
  const client = new EventsClient(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  afterTest(() => client.close());
  for (const events of runs) {
    const call = client.streamEvents(() => undefined);
    for (const event of events) call.write(new EventRequest().setEvent(event));
    expect(await once(call.end(), "status")).toMatchObject([{ code: 0 }]);
  }
  return finish();
}

test("a delete arrives whole, even in an event that is larger than gRPC's usual limit", async () => {
  const [events] = await listenTo([DELETE, END]);
  expect(events.map((event) => [DELETE, END].indexOf(JSON.stringify({ ...event, receivedAt: undefined })))).toEqual([
    0, 1,
  ]);
});

test("a run that lacks its last event, or has one that cannot be read, may lack steps", async () => {
  const runs = pulumiRuns(await listenTo(["{}"], ["{", END], [END]), [], []);
  expect(runs.map(({ problems }) => problems.length)).toEqual([1, 1, 0]);
});
