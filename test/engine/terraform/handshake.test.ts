import { spawn } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:http2";
import { join } from "node:path";
import { makeCertificate } from "../../../simulator/certificate";
import { afterTest } from "../../support/cleanUp";
import { exec, ROOT } from "../../support/processes";

const PROVIDER = join(ROOT, "dist", "terraform", "provider.cjs");

test("the provider answers only whoever has the key of the CLI's certificate", async () => {
  const cli = makeCertificate(false);
  const child = spawn(process.execPath, [PROVIDER], {
    env: { TF_PLUGIN_MAGIC_COOKIE: "1", PLUGIN_CLIENT_CERT: cli.cert },
  });
  afterTest(() => child.kill("SIGKILL"));
  const [line] = await once(child.stdout, "data");
  const [, address, announced] = /^1\|6\|tcp\|(127\.0\.0\.1:\d+)\|grpc\|([^=]+)\n$/.exec(String(line));
  const ca = new X509Certificate(Buffer.from(announced, "base64")).toString();

  const isAnswered = (identity) =>
    new Promise((resolve) => {
      const session = connect(`https://${address}`, { ca, servername: "localhost", ...identity });
      session.on("error", () => undefined).on("close", () => resolve(false));
      session.on("remoteSettings", () => [resolve(true), session.destroy()]);
    });
  expect(await Promise.all([cli, makeCertificate(false), {}].map(isAnswered))).toEqual([true, false, false]);
});

test("started by hand, it says what it is", async () => {
  expect(await exec(process.execPath, [PROVIDER])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("start it themselves"),
  });
});
