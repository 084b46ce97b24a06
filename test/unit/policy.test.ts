// Starts the example's policy pack with Pulumi's own runner, and asks it about resources as the engine does.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { promisify } from "node:util";
import { credentials } from "@grpc/grpc-js";
import { AnalyzerClient } from "@pulumi/pulumi/proto/analyzer_grpc_pb";
import { AnalyzeRequest, AnalyzerResourceOptions } from "@pulumi/pulumi/proto/analyzer_pb";
import { Struct } from "google-protobuf/google/protobuf/struct_pb";
import { afterTest } from "../support/cleanUp";
import { ROOT } from "../support/processes";
import { typeOf } from "../support/programs";

const PACK = join(ROOT, "examples", "policy");

test("the example's policy stops an administrator of either host, and nothing else", async () => {
  const runner = require.resolve("@pulumi/pulumi/cmd/run-policy-pack");
  const env = { ...process.env, PULUMI_NODEJS_TYPESCRIPT: "true" };
  // The pack never calls the engine, so the engine's address is left empty.
  const pack = spawn(process.execPath, [runner, "", "."], { cwd: PACK, env, stdio: ["ignore", "pipe", "inherit"] });
  afterTest(() => pack.kill());
  const port = Number(String(await once(pack.stdout, "data")));
  const client = new AnalyzerClient(`127.0.0.1:${port}`, credentials.createInsecure());
  afterTest(() => client.close());

  async function violations(type, access) {
    const request = new AnalyzeRequest().setType(type).setName("joe").setUrn(`urn:pulumi:dev::test::${type}::joe`);
    request.setOptions(new AnalyzerResourceOptions());
    const response = await promisify(client.analyze).call(
      client,
      request.setProperties(Struct.fromJavaScript({ access })),
    );
    return response.getDiagnosticsList().map((diagnostic) => diagnostic.getMessage());
  }
  for (const host of ["dynamic", "plugin"]) {
    expect(await violations(typeOf("ClusterAdmin", host), ["administrator"])).toEqual([
      expect.stringContaining("is not allowed"),
    ]);
    expect(await violations(typeOf("ClusterAdmin", host), ["read"])).toEqual([]);
    expect(await violations(typeOf("LoginBanner", host), ["administrator"])).toEqual([]);
  }
});
