import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { CreateRequest } from "@pulumi/pulumi/proto/provider_pb";
import { Empty } from "google-protobuf/google/protobuf/empty_pb";
import { toStruct } from "../../dist/provider/hosts/pulumi/plugin/values";
import { PLUGIN, PluginProcess } from "../../dist/tools/pluginProcess";
import { version } from "../../package.json";
import { rejection } from "../support/client";
import { afterTest } from "../support/cleanUp";
import { simulator } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { envOf, exec, ROOT } from "../support/processes";

test.each([{ kind: "hang" }, { kind: "http", times: Infinity }])(
  "Cancel ends a call that waits for the fault %j",
  async (fault) => {
    let cancelled;
    const sim = await simulator({ onRequest: () => (cancelled ??= plugin.call("cancel", new Empty())) });
    sim.fail(fault);
    const plugin = await PluginProcess.start(envOf(sim));
    afterTest(() => plugin.stop());
    const request = new CreateRequest()
      .setUrn("urn:pulumi:dev::test::element:index:LoginBanner::notice")
      .setProperties(toStruct({ props: { banner: "x", enabled: true }, secrets: [] }));
    expect((await rejection(plugin.call("create", request))).details).toContain("The run was cancelled");
    // Its reply may come second, and stopping the plugin before that would fail the call.
    await cancelled;
  },
);

test("it exits when the engine is killed", async () => {
  const script = 'require("node:child_process").spawn(process.execPath, [process.argv[1]], { stdio: "inherit" })';
  const engine = spawn(process.execPath, ["-e", script, PLUGIN]);
  await once(engine.stdout, "data");
  engine.kill("SIGKILL");
  // The pipe stays open for as long as the plugin runs.
  expect(await once(engine, "close")).toEqual([null, "SIGKILL"]);
});

test("once installed, it runs without the package, and listens on loopback only", async () => {
  const [copy, home] = [folderWith(), folderWith()];
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const install = await exec(process.execPath, [join(copy, "dist", "cli", "main.js"), "install-plugin"], {
    env: { PULUMI_HOME: home },
  });
  expect(install).toMatchObject({ code: 0, stdout: expect.stringContaining(home) });
  rmSync(copy, { recursive: true });

  const plugin = spawn(join(home, "plugins", `resource-element-v${version}`, "pulumi-resource-element"), { cwd: home });
  afterTest(() => plugin.kill());
  const port = Number(String(await once(plugin.stdout, "data")))
    .toString(16)
    .toUpperCase();
  const sockets = ["tcp", "tcp6"].map((table) => readFileSync(`/proc/net/${table}`, "utf8")).join("");
  expect(sockets.match(new RegExp(`\\w+(?=:${port} 0+:0000 0A)`, "g"))).toEqual(["0100007F"]);
});

test("it exits in the usual way on SIGBREAK, by which the engine stops it on Windows", async () => {
  const script = 'require(process.argv[1]); process.on("exit", () => console.log("tidied")); process.emit("SIGBREAK");';
  expect(await exec(process.execPath, ["-e", script, PLUGIN], { timeout: 60_000 })).toMatchObject({
    code: 0,
    stdout: "tidied\n",
  });
});
