import { createRequire } from "node:module";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { programFile } from "../../../dist/tools/programFile";
import { inTerminal } from "../../../dist/tools/servedProgram";
import { ldapOnCluster, MARK, METADATA, simulator } from "../../support/fixtures";
import { clustersFileOf, HOSTILE_NAMES, LOGIN, typeCommands } from "../../support/fleet";
import { folderWith } from "../../support/folder";
import { compileErrors } from "../../support/compile";
import { cli, envOf } from "../../support/processes";
import { realStack } from "../../support/stack";

const AWKWARD = [
  'o"brien',
  "back\\slash",
  "`${process.exit()}`",
  "*/ // end",
  "line\nbreak\u2028",
  "Ops",
  "ops",
  "ops-2",
  "a:b",
  "管理者",
  "!!!",
  "7",
];

test("a cluster of 50 admins is imported with no write, and a back door is found and removed", async () => {
  const { sim, stack } = await realStack({
    quirks: { authMethodSpelling: "guide", bannerLineEnds: "crlf", usernameCase: "exact" },
  });
  sim.ldap = { ...ldapOnCluster(), groupSearchType: "MemberDN", groupSearchBaseDN: "ou=groups" };
  sim.banner = { banner: 'Keep "out" `${now}` \\ \r\n\r\nZutritt f\uFFFDr Befugte\r\n', enabled: true };
  for (const username of AWKWARD) {
    sim.addAdmin({
      username,
      password: MARK,
      attributes: { [username]: [username, -1.5e21, null, {}], constructor: "f\uFFFDr" },
    });
  }
  for (let n = 0; n < 31; n++)
    sim.addAdmin({ username: `CN=Ops,OU=Site ${n},DC=example`, authMethod: "Ldap", access: ["volumes", "read"] });
  for (let n = 0; n < 6; n++)
    sim.addAdmin({ username: `email=ops${n}@example.com`, authMethod: "Idp", access: ["clusterAdmins", "newType"] });
  const before = structuredClone(sim.admins());
  expect(before).toHaveLength(50);

  const file = join(folderWith(), "index.ts");
  expect(await cli(["import", "--out", file, "--allowlist"], envOf(sim))).toEqual({
    code: 0,
    stdout: "",
    stderr: expect.stringMatching(/^Wrote .*52 resources\.\n$/m),
  });
  const source = readFileSync(file, "utf8");
  expect(compileErrors({ "imported.ts": source })).toBe("");
  const program = programFile(file, createRequire(__filename));

  expect(Object.keys((await stack.apply(program)).changes)).toHaveLength(53);
  expect(sim.writes).toEqual([]);

  expect(await stack.fails("up", () => {})).toContain("protected");
  expect(sim.writes).toEqual([]);

  writeFileSync(file, source.replace("usernames: admins", "removeUnlisted: true, usernames: admins"));
  await stack.apply(program);
  sim.addAdmin({ username: "backdoor", access: ["administrator"] });
  expect((await stack.drift({ diff: true })).output).toMatch(/- unlisted *: \[\n.*"backdoor"/);
  expect((await stack.drift()).output).toContain('"backdoor"');

  await stack.repair();
  expect(sim.admins()).toEqual(before);
  expect(sim.writes).toHaveLength(1);
});

test("a fleet is adopted in TypeScript by one up, with no write and no password in the program", async () => {
  const sims = { "east::1": await simulator(), new: await simulator({ password: `${MARK}-own` }) };
  for (const username of HOSTILE_NAMES) sims["east::1"].addAdmin({ username });
  sims.new.ldap = ldapOnCluster();
  sims.new.addAdmin({ username: "cn=ops,dc=example", authMethod: "Ldap" });
  const file = join(folderWith(), "index.ts");
  const clusters = clustersFileOf(sims, { new: { password: `${MARK}-own` } });
  const { stderr } = await cli(
    ["import", "--clusters", "-", "--allowlist", "--monitor", "--out", file],
    LOGIN,
    clusters,
  );
  expect(stderr).toContain('reaches "new": pulumi config set --secret newPassword');
  const source = readFileSync(file, "utf8");
  expect([compileErrors({ "imported.ts": source }), source.includes(MARK)]).toEqual(["", false]);

  const { stack } = await realStack({}, { endpoint: undefined, "test:newPassword": `${MARK}-own` });
  expect(Object.keys((await stack.apply(programFile(file, createRequire(__filename)))).changes)).toHaveLength(32);
  expect(Object.values(sims).map(({ writes }) => writes)).toEqual([[], []]);

  const command = "npx pulumi-netapp-element report --stack dev --format json";
  const report = await inTerminal(stack.engine.stack, ({ cwd, env }) => typeCommands(command, cwd, env));
  const names = JSON.parse(report.stdout).clusters.map(({ name }) => name);
  expect([report.code, names.sort()]).toEqual([0, Object.keys(sims)]);
});

test("the tables adopt three clusters with no write, take a joiner in one line, and settle", async () => {
  const sims = { east: await simulator(), west: await simulator(), north: await simulator() };
  const all = Object.values(sims);
  for (const sim of all) {
    sim.ldap = ldapOnCluster();
    sim.admin("admin").attributes = { expiresAt: "2999-01-01" };
    sim.addAdmin({ username: "backup", access: sim === sims.north ? ["read"] : ["read", "volumes"] });
    sim.addAdmin({ username: "cn=temp,dc=example", authMethod: "Ldap", attributes: { expiresAt: "2999-01-01" } });
    sim.addAdmin({
      username: "svc",
      password: MARK,
      access: ["administrator"],
      attributes: { expiresAt: "2999-01-01" },
    });
    sim.addAdmin({ username: "late", attributes: { expiresAt: "2020-01-01" } });
    sim.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
    sim.clearLog();
  }
  const file = join(folderWith(), "index.ts");
  // A monitor counts the provider's own changes if it logs in as the primary admin.
  const login = { ELEMENTSW_USERNAME: "svc", ELEMENTSW_PASSWORD: MARK };
  await cli(["import", "--clusters", "-", "--allowlist", "--monitor", "--out", file], login, clustersFileOf(sims));
  const source = readFileSync(file, "utf8");
  expect(source).toMatch(/"cn=temp,dc=example".*\], expiresAt: "2999-01-01", on: all/);
  const program = programFile(file, createRequire(__filename));
  const methods = () => all.map(({ writes }) => writes.map(({ method }) => method));

  const { stack } = await realStack({}, { endpoint: undefined, username: "svc", password: MARK });
  expect(Object.keys((await stack.apply(program)).changes)).toHaveLength(30);
  expect(methods()).toEqual([[], [], []]);

  const joiner = '{ username: "email=joe", authMethod: "Idp", access: ["read"], on: ["east", "north"] },';
  writeFileSync(file, source.replace("const admins: Admin[] = [", `$&\n${joiner}`));
  expect((await stack.apply(program)).changes).toEqual({
    "east/email=joe": "create",
    "east/nobody-else": "update",
    "north/email=joe": "create",
    "north/nobody-else": "update",
  });
  expect(methods()).toEqual([["AddIdpClusterAdmin"], [], ["AddIdpClusterAdmin"]]);
});
