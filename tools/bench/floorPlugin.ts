// A plugin that does nothing, served as the real one is. It shows what the engine, Node and gRPC cost by themselves.
import type { handleUnaryCall } from "@grpc/grpc-js";
import { PluginInfo } from "@pulumi/pulumi/proto/plugin_pb";
import * as proto from "@pulumi/pulumi/proto/provider_pb";
import { Empty } from "google-protobuf/google/protobuf/empty_pb";
import { serve } from "../../provider/hosts/pulumi/plugin/serve";
import { VERSION } from "../../provider/util/version";

function answer<Request>(make: (request: Request) => object): handleUnaryCall<Request, object> {
  return ({ request }, respond) => {
    respond(null, make(request));
  };
}

serve({
  getPluginInfo: answer(() => new PluginInfo().setVersion(VERSION)),
  configure: answer(() => new proto.ConfigureResponse().setAcceptsecrets(true).setSupportspreview(true)),
  check: answer((request: proto.CheckRequest) => new proto.CheckResponse().setInputs(request.getNews())),
  diff: answer(() => new proto.DiffResponse().setChanges(proto.DiffResponse.DiffChanges.DIFF_NONE)),
  create: answer((request: proto.CreateRequest) =>
    new proto.CreateResponse().setId(request.getName()).setProperties(request.getProperties()),
  ),
  read: answer((request: proto.ReadRequest) =>
    new proto.ReadResponse()
      .setId(request.getId())
      .setProperties(request.getProperties())
      .setInputs(request.getInputs()),
  ),
  delete: answer(() => new Empty()),
  cancel: answer(() => new Empty()),
});
