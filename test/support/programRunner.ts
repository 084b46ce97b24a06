// Starts a project with the runner that Pulumi's language host starts, which type-checks and loads it. The engine is a
// stand-in that accepts every resource.
import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { ResourceMonitorService } from "@pulumi/pulumi/proto/resource_grpc_pb";
import { RegisterResourceResponse, SupportsFeatureResponse } from "@pulumi/pulumi/proto/resource_pb";
import { Empty } from "google-protobuf/google/protobuf/empty_pb";
import { afterTest } from "./cleanUp";
import { MARK } from "./fixtures";
import { exec } from "./processes";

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

/** Resolves to the requests by which the project has registered its resources. `secrets` are the keys of its config. */
export async function registeredBy(folder, secrets, runner = require.resolve("@pulumi/pulumi/cmd/run")) {
  const registered = [];
  const flags = { monitor: await startMonitor(registered), project: "test", stack: "dev", pwd: folder };
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const config = Object.fromEntries(secrets.map((key) => [`test:${key}`, MARK]));
  const env = { PULUMI_CONFIG: JSON.stringify(config), PULUMI_NODEJS_TYPESCRIPT: "true" };
  const { code, stdout, stderr } = await exec(process.execPath, [runner, ...args, "."], { cwd: folder, env });
  if (code !== 0) throw new Error(`The program ended with ${code}.\n${stdout}${stderr}`);
  return registered;
}
