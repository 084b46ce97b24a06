import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { MARK, simulator, usernames } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { CLI, cli, envOf, simulateCommand } from "../support/processes";

const PROBE = ["doctor", "--probe", "--accept-eula", "--json"];

const DEFAULTS = {
  usernameCase: "ignored",
  attributeUpdates: "replace",
  accessOrder: "sent",
  errorNames: "specific",
  errorStatus: 200,
  adminAccessSpelling: "either",
  adminEvents: "logged",
  eventPasswords: "masked",
};

test.each([
  DEFAULTS,
  {
    ...DEFAULTS,
    usernameCase: "exact",
    attributeUpdates: "merge",
    errorStatus: 500,
    adminAccessSpelling: "clusterAdmin",
    eventPasswords: "shown",
  },
  {
    usernameCase: "lowered",
    attributeUpdates: "replace",
    accessOrder: "reversed",
    errorNames: "generic",
    errorStatus: 200,
    adminAccessSpelling: "clusterAdmins",
    adminEvents: "absent",
  },
])("the probe finds %j, touches nothing else, and simulate then plays the same", async (quirks) => {
  const sim = await simulator({ quirks });
  sim.addAdmin({ username: "bystander" });
  const before = structuredClone(sim.admins());
  const { code, stdout, stderr } = await cli(PROBE, envOf(sim));
  expect([code, JSON.parse(stdout).quirks, sim.admins()]).toEqual([0, quirks, before]);

  const { username, password } = sim.writes[0].params;
  expect(stderr).toContain(`will now add the admin "${username}"`);
  expect(stdout + stderr).not.toMatch(new RegExp(`${MARK}|${password}`));
  expect(stdout).not.toContain(username);
  expect(new Set(sim.writes.map(({ params }) => params.username ?? params.clusterAdminID))).toEqual(
    new Set([username, 3]),
  );
  expect(sim.writes.flatMap(({ params }) => params.access ?? [])).not.toContain("administrator");

  const { env } = await simulateCommand("--quirks", join(folderWith({ "report.json": stdout }), "report.json"));
  expect(JSON.parse((await cli(PROBE, env)).stdout).quirks).toEqual(quirks);
});

test.each([true, false])(
  "the admin is removed although a reply to each kind of write is lost, and applied is %s",
  async (applied) => {
    const sim = await simulator();
    for (const method of ["AddClusterAdmin", "ModifyClusterAdmin", "RemoveClusterAdmin"])
      sim.fail({ kind: "reset", method, applied });
    const { code, stdout } = await cli(PROBE, envOf(sim));
    expect([code, JSON.parse(stdout).quirks, usernames(sim)]).toEqual([0, DEFAULTS, ["admin"]]);
  },
);

test("the admin is removed when a question fails, and named when it cannot be removed", async () => {
  const sim = await simulator();
  sim.fail({ kind: "error", name: "xSomethingNew", method: "ModifyClusterAdmin" });
  expect([(await cli(PROBE, envOf(sim))).code, usernames(sim)]).toEqual([1, ["admin"]]);
  sim.fail({ kind: "error", name: "xSomethingNew", method: "RemoveClusterAdmin" });
  const { code, stderr } = await cli(PROBE, envOf(sim));
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining(`Remove the admin "${sim.admins()[1].username}" by hand`),
  ]);
});

test.each(["AddClusterAdmin", "ModifyClusterAdmin"])("the admin is removed after Ctrl-C during %s", async (moment) => {
  const onRequest = ({ method }) => method === moment && !child.killed && child.kill("SIGINT");
  const sim = await simulator({ latencyMs: 30, onRequest });
  const child = spawn(process.execPath, [CLI, ...PROBE], { env: { ...process.env, ...envOf(sim) }, stdio: "ignore" });
  expect([await once(child, "exit"), usernames(sim)]).toEqual([[1, null], ["admin"]]);
  expect(sim.writes.at(-1).method).toBe("RemoveClusterAdmin");
});

test.each([
  ['{ "checks": [] }', "holds no quirks"],
  ['{\n  "errorStatus": 500,\n}', "is not valid JSON at line 3"],
  ['{ "quirks": { "errorStatos": 500 } }', 'Did you mean "errorStatus"?'],
  ['{ "quirks": { "errorStatus": 404 } }', "Write one of: 200, 500"],
])("simulate refuses the report %s, also as PowerShell saves it", async (text, message) => {
  const folder = folderWith({ "report.json": Buffer.from(`\uFEFF${text}\r\n`, "utf16le") });
  expect(await cli(["simulate", "--quirks", join(folder, "report.json")])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});
