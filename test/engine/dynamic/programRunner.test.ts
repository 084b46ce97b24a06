// Starts the examples with the runner that Pulumi's language host starts, which type-checks and loads them as in a real
// project. The engine is a stand-in that accepts every resource.
import { join } from "node:path";
import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { ResourceMonitorService } from "@pulumi/pulumi/proto/resource_grpc_pb";
import { RegisterResourceResponse, SupportsFeatureResponse } from "@pulumi/pulumi/proto/resource_pb";
import { Empty } from "google-protobuf/google/protobuf/empty_pb";
import { afterTest } from "../../support/cleanUp";
import { MARK } from "../../support/fixtures";
import { exec, ROOT } from "../../support/processes";

async function startMonitor(registered) {
  const server = new Server();
  afterTest(() => server.forceShutdown());
  server.addService(ResourceMonitorService, {
    supportsFeature: ({ request }, respond) =>
      respond(null, new SupportsFeatureResponse().setHassupport(request.getId() === "secrets")),
    registerResourceOutputs: (_, respond) => respond(null, new Empty()),
    registerResource({ request }, respond) {
      if (request.getCustom()) registered.push(request);
      const urn = `urn:pulumi:dev::test::${request.getType()}::${request.getName()}`;
      respond(null, new RegisterResourceResponse().setUrn(urn).setId("1").setObject(request.getObject()));
    },
  });
  return `127.0.0.1:${await promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure())}`;
}

test.each([
  ["quickstart", 2],
  ["gitops", 4],
  ["team", 8],
  ["fleet", 6],
])("the %s example registers its %i resources", async (name, count) => {
  const registered = [];
  const folder = join(ROOT, "examples", name);
  const passwords = ["joe", "monitoring", "bind", "eastBackup", "westBackup"].map((key) => [
    `test:${key}Password`,
    MARK,
  ]);
  const flags = { monitor: await startMonitor(registered), project: "test", stack: "dev", pwd: folder };
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const env = { PULUMI_CONFIG: JSON.stringify(Object.fromEntries(passwords)), PULUMI_NODEJS_TYPESCRIPT: "true" };
  expect(
    await exec(process.execPath, [require.resolve("@pulumi/pulumi/cmd/run"), ...args, "."], { cwd: folder, env }),
  ).toMatchObject({ code: 0 });
  const stubs = registered.map((request) => request.getObject().toJavaScript().__provider);
  expect(stubs).toEqual(Array(count).fill(expect.stringContaining('require("pulumi-netapp-element/provider")')));
});
