// A plugin that is served as the real one is. It does nothing, or with BENCH_ENDPOINT it makes the same requests.
import type { handleUnaryCall } from "@grpc/grpc-js";
import { PluginInfo } from "@pulumi/pulumi/proto/plugin_pb";
import * as proto from "@pulumi/pulumi/proto/provider_pb";
import { Empty } from "google-protobuf/google/protobuf/empty_pb";
import { serve } from "../../provider/hosts/pulumi/plugin/serve";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { VERSION } from "../../provider/util/version";
import { add, remove, verify } from "./bareRequests";
import type { AdminArgs } from "./workload";

const makesRequests = process.env.BENCH_ENDPOINT !== undefined;

const argsOf = (request: proto.CreateRequest | proto.ReadRequest): AdminArgs =>
  unwrapSecrets(request.getProperties()?.toJavaScript()) as AdminArgs;

function answer<Request>(make: (request: Request) => object | Promise<object>): handleUnaryCall<Request, object> {
  return ({ request }, respond) => {
    Promise.resolve(make(request)).then((response) => {
      respond(null, response);
    }, respond);
  };
}

serve({
  getPluginInfo: answer(() => new PluginInfo().setVersion(VERSION)),
  configure: answer(() => new proto.ConfigureResponse().setAcceptsecrets(true).setSupportspreview(true)),
  check: answer((request: proto.CheckRequest) => new proto.CheckResponse().setInputs(request.getNews())),
  diff: answer(() => new proto.DiffResponse().setChanges(proto.DiffResponse.DiffChanges.DIFF_NONE)),
  create: answer(async (request: proto.CreateRequest) =>
    new proto.CreateResponse()
      .setId(makesRequests ? await add(argsOf(request)) : request.getName())
      .setProperties(request.getProperties()),
  ),
  read: answer(async (request: proto.ReadRequest) => {
    if (makesRequests) await verify(argsOf(request));
    return new proto.ReadResponse()
      .setId(request.getId())
      .setProperties(request.getProperties())
      .setInputs(request.getInputs());
  }),
  delete: answer(async (request: proto.DeleteRequest) => {
    if (makesRequests) await remove(request.getId());
    return new Empty();
  }),
  cancel: answer(() => new Empty()),
});
