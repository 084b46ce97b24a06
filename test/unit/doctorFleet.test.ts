import { join } from "node:path";
import { calls, ldapOnCluster, MARK, simulator } from "../support/fixtures";
import { clustersFileOf, fleet, LOGIN } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, cliOnTerminal, envOf } from "../support/processes";

const PASSWORD = `${MARK}-ann`;
const BACKSPACE = "\x7f";
const directory = {
  users: [{ username: "ann", password: PASSWORD, dn: "uid=ann,dc=example", groups: ["cn=ops,dc=example"] }],
};

async function withLdap() {
  const sim = await simulator({ directory });
  sim.ldap = ldapOnCluster();
  return sim;
}

test("doctor checks each cluster of a fleet, and its JSON still names none", async () => {
  const { east, run } = await fleet({ east: {}, west: {} });
  await east.stop();
  expect(await run(["doctor"])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /^Cluster "east"\nFAILED +address.*Cluster "west"\n.*ok +login.*A check failed on "east"\.\n$/s,
    ),
  });
  const { stdout } = await run(["doctor", "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, clusters: [{ ok: false }, { ok: true }] });
  expect(stdout).not.toMatch(/east"|west|127\.0/);
});

test("--ldap-user asks for the password, and says which admins match", async () => {
  const sim = await withLdap();
  const args = ["doctor", "--ldap-user", "ann"];
  expect((await cli(args, envOf(sim), `${PASSWORD}\n`)).stdout).toMatch(
    /warning +LDAP user: .*no admin matches.*groups are "cn=ops,dc=example"/,
  );
  sim.addAdmin({ username: "CN=Ops,DC=example", authMethod: "Ldap", access: ["volumes"] });
  sim.addAdmin({ username: "cn=others,dc=example", authMethod: "Ldap" });
  const mistyped = `${PASSWORD}x${BACKSPACE}`;
  const { code, output } = await cliOnTerminal(args, envOf(sim), { 'Password of "ann": ': mistyped });
  expect([code, output]).toEqual([
    0,
    expect.stringContaining('as "uid=ann,dc=example". The admin "CN=Ops,DC=example" (ID 2) gives "volumes".\r\n'),
  ]);
  expect(output).not.toContain(MARK);
  expect((await cli([...args, "--json"], envOf(sim), PASSWORD)).stdout).not.toMatch(/\bann\b|example/);
  expect(await cli(args, envOf(sim), "")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs the user's password"),
  });
});

test("a wrong password is tried on one cluster only, so that the directory does not lock the user out", async () => {
  const sims = { off: await simulator(), east: await withLdap(), west: await withLdap() };
  const file = join(folderWith({ clusters: clustersFileOf(sims) }), "clusters");
  const { code, stdout } = await cli(["doctor", "--clusters", file, "--ldap-user", "ann"], LOGIN, `${MARK}-wrong`);
  expect([code, stdout.match(/^\w+(?= +LDAP user)/gm)]).toEqual([1, ["warning", "FAILED", "skipped"]]);
  expect(Object.values(sims).map((sim) => calls(sim, "TestLdapAuthentication").length)).toEqual([0, 1, 0]);
  expect(stdout).not.toContain(MARK);
});

test("the JSON names no cluster whose certificate is not trusted", async () => {
  const { east, west, run } = await fleet({ east: {}, west: {} });
  const { stdout } = await run(["doctor", "--json"], {
    payroll: { endpoint: east.endpoint, fingerprint: west.fingerprint },
  });
  expect([stdout.includes("not trusted"), stdout.includes("payroll")]).toEqual([true, false]);
});
