import { chmodSync } from "node:fs";
import { join } from "node:path";
import { MARK, secret, settingsOf, simulator } from "../support/fixtures";
import { clustersFileOf } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, envOf } from "../support/processes";

/** A PATH whose `pulumi` prints this config, and a state of these resources. */
function pathWithConfig(config, resources = []) {
  const printed = Object.fromEntries(Object.entries(config).map(([name, value]) => [`element:${name}`, { value }]));
  const folder = folderWith({
    "config.json": JSON.stringify(printed),
    "stack.json": JSON.stringify({ deployment: { resources } }),
    pulumi: '#!/bin/sh\ncat "${0%/*}/$1.json"\n',
  });
  chmodSync(join(folder, "pulumi"), 0o755);
  return `${folder}:${process.env.PATH}`;
}

test.each(["report", "doctor", "import"])(
  "%s --stack goes to a variable's cluster only if the stack names none",
  async (command) => {
    const [east, stray] = [await simulator(), await simulator()];
    const login = { username: east.username, password: east.password };
    const run = (config) => cli([command, "--stack", "dev"], { ...envOf(stray), PATH: pathWithConfig(config) });
    const clusters = clustersFileOf({ east });
    expect(await run({ ...login, clusters })).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/ELEMENTSW_SERVER names is left out.* set element:endpoint/),
    });
    expect([east.requests.length > 0, stray.traffic.connections]).toEqual([true, 0]);

    for (const config of [{ ...login, clusters, endpoint: stray.endpoint }, login]) {
      stray.clearLog();
      expect(await run(config)).toMatchObject({ code: 0, stderr: expect.not.stringContaining("names is left out") });
      expect(stray.requests).not.toEqual([]);
    }
  },
);

const urn = (type, name) => `urn:pulumi:dev::test::${type}::${name}`;
const exported = (value) => ({ ...secret(), plaintext: JSON.stringify(value) });
const provider = (name, inputs) => ({ urn: urn("pulumi:providers:element", name), id: "1", inputs });
const connected = (name, connection) => ({
  urn: urn("pulumi-nodejs:dynamic/element:LoginBanner", name),
  inputs: { connection: exported(connection) },
});

test("--stack has the clusters of the config and those of the state, each once", async () => {
  const [east, west, north, south] = await Promise.all([1, 2, 3, 4].map(() => simulator()));
  const stray = await simulator();
  const config = { username: "admin", password: east.password, clusters: clustersFileOf({ east }) };
  const resources = [
    provider("default_0_3_0", settingsOf(stray)),
    provider("again", settingsOf(east)),
    provider("west", { ...settingsOf(west), password: exported(west.password), version: "0.3.0" }),
    connected("north%3A1/banner", { endpoint: north.endpoint, fingerprint: north.fingerprint }),
    connected("east/banner", settingsOf(south)),
    { urn: urn("other:index:Thing", "thing"), inputs: { connection: settingsOf(stray) } },
  ];
  const run = (...args) => cli([...args, "--stack", "dev"], { PATH: pathWithConfig(config, resources) });
  const { clusters } = JSON.parse((await run("report", "--format", "json")).stdout);
  expect(clusters.map(({ name }) => name)).toEqual(["east", "west", "north:1", south.endpoint]);
  expect(stray.traffic.connections).toBe(0);

  const { stdout } = await run("import");
  expect(stdout).toMatch(/name: "east",\n +cluster: "east".*name: "west",\n +connection: {.*name: "north%3A1"/s);
  expect(stdout).not.toContain(MARK);
});

test("an explicit provider does not get the login in the stack's config", async () => {
  const west = await simulator();
  const resources = [provider("west", { endpoint: west.endpoint, fingerprint: west.fingerprint })];
  const PATH = pathWithConfig({ username: "admin", password: west.password }, resources);
  expect(await cli(["report", "--stack", "dev"], { PATH })).toMatchObject({ code: 1 });
  expect(west.requests).toEqual([]);
});

test("--stack takes the names from the config and the state, and the default cluster's goes to no other", async () => {
  const [main, east, west, north, south] = await Promise.all([1, 2, 3, 4, 5].map(() => simulator()));
  const config = { ...settingsOf(main), name: "main", clusters: clustersFileOf({ east }) };
  const resources = [
    provider("west", { ...settingsOf(west), name: "Paris" }),
    connected("north/banner", { ...settingsOf(north), name: "Oslo" }),
    connected("banner", settingsOf(south)),
  ];
  const run = (...args) => cli([...args, "--stack", "dev"], { PATH: pathWithConfig(config, resources) });
  const { clusters } = JSON.parse((await run("report", "--format", "json")).stdout);
  expect(clusters.map(({ name }) => name)).toEqual(["main", "east", "Paris", "Oslo", south.endpoint]);
  const { stdout } = await run("import", "--format", "hcl");
  expect(stdout.match(/(?<=^ {2}name += ").*(?=")/gm)).toEqual(["main", "east", "Paris", "Oslo"]);
});
