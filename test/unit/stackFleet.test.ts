import { chmodSync } from "node:fs";
import { join } from "node:path";
import { simulator } from "../support/fixtures";
import { clustersFileOf } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, envOf } from "../support/processes";

/** A PATH whose `pulumi` prints this config. */
function pathWithConfig(config) {
  const printed = Object.fromEntries(Object.entries(config).map(([name, value]) => [`element:${name}`, { value }]));
  const folder = folderWith({
    "config.json": JSON.stringify(printed),
    pulumi: '#!/bin/sh\ncat "${0%/*}/config.json"\n',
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
