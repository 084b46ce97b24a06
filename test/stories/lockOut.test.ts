import {
  admin,
  banner,
  BOTH_WAYS,
  directoryAdmin,
  failedLogins,
  ldap,
  ldapOnCluster,
  many,
  MARK,
  usernames,
} from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { byEngine, HOST, storyStack } from "../support/stack";

const svc = (args) => admin("svc", { access: ["administrator"], ...args }, { import: "svc" });

async function asSvc(options, username = "svc") {
  const { sim, stack } = await storyStack(options, { username, password: `${MARK}-svc` });
  sim.addAdmin({ username: "svc", password: `${MARK}-svc`, access: ["administrator"] });
  return { sim, stack };
}

test.each([
  ["svc", {}],
  ["SVC", { usernameCase: "ignored", currentAdmin: "primary" }],
])("logged in as %s, the provider neither removes nor disarms its account", async (username, quirks) => {
  const { sim, stack } = await asSvc({ quirks }, username);
  await stack.given({ svc: svc() });
  expect(await stack.fails("up", { svc: svc({ access: ["read"] }) })).toContain(
    "Refusing to take the right to manage admins",
  );
  expect(await stack.fails("destroy")).toContain('Refusing to remove "svc"');
  expect(sim.writes).toEqual([]);
  await stack.apply({ svc: svc({ access: ["clusterAdmins", "reporting"], endSessions: false }) });
});

test.each([
  ["no fault", undefined, 0],
  ["its reply lost", { kind: "reset", applied: true }, 0],
  ["its request lost", { kind: "reset" }, 1],
])("the provider changes its own password amid other work, with %s", async (_, fault, rejections) => {
  const onRequest = ({ params }) => {
    if (
      fault &&
      params.password === `${MARK}-new` &&
      !sim.requests.slice(0, -1).some((r) => r.params.password === params.password)
    ) {
      sim.fail(fault);
    }
  };
  const { sim, stack } = await asSvc({ latencyMs: 10, onRequest });
  await stack.given({ svc: svc() });
  const others = Object.entries(many(20, admin));
  const program = Object.fromEntries([
    ...others.slice(0, 10),
    ["svc", svc({ password: `${MARK}-new` })],
    ...others.slice(10),
  ]);
  expect((await stack.succeeds("up", program)).output).toContain(
    byEngine("put the new one into element:password", "put the new one into the provider's password"),
  );
  // Terraform tries the new password in its plan, and again before it sends the first one of an imported account.
  expect([sim.admins().length, failedLogins(sim)]).toEqual([22, rejections + byEngine(0, 2)]);

  await stack.configure({ password: `${MARK}-new` });
  if (HOST !== "terraform") expect(await stack.fails("refresh")).toContain("--run-program");
  await stack.succeeds("refresh", program, { runProgram: true });
  await stack.apply();
});

test("a wrong password costs one login, and the error names where it came from", async () => {
  const { sim, stack } = await storyStack({}, { password: undefined });
  stack.engine.setEnv({ SOLIDFIRE_PASSWORD: `${sim.password}-wrong` });
  const output = await stack.fails("up", { ...many(20, admin), notice: banner("x") }, { continueOnError: true });
  expect(output).toMatch(/rejected the password of "admin"\. The password came from SOLIDFIRE_PASSWORD\./);
  expect(output).not.toContain("--run-program");
  expect(output).toMatch(new RegExp(`${sim.endpoint} rejected the password of "admin"\\. The error for .* says more`));
  expect(sim.requests).toHaveLength(1);
});

pulumiOnly(BECAUSE.ofTarget)(
  "a wrong password costs one login even when resources reach the cluster through different settings",
  async () => {
    const { sim, stack } = await storyStack({ latencyMs: 50 }, { password: `${MARK}-wrong` });
    const { endpoint, fingerprint } = sim;
    let timeoutSeconds = 30;
    const program = many(8, (name) =>
      admin(name, { connection: { endpoint, fingerprint, timeoutSeconds: timeoutSeconds++ } }),
    );
    expect(await stack.fails("up", program, { continueOnError: true })).toContain("rejected the password");
    expect(failedLogins(sim)).toBe(1);
  },
);

describe.each(BOTH_WAYS)("logged in through LDAP, with %s", (_, quirks) => {
  async function throughGroup(access) {
    const user = { username: "svc", password: `${MARK}-svc`, dn: "uid=svc", groups: ["cn=storage"] };
    const directory = { users: [user], searchBindPassword: `${MARK}-bind` };
    const { sim, stack } = await storyStack({ quirks, directory }, { username: "svc", password: user.password });
    sim.ldap = ldapOnCluster();
    sim.addAdmin({ username: "cn=storage", authMethod: "Ldap", access });
    return { sim, stack };
  }

  test.each(["administrator", "clusterAdmins"])("the group that gives the provider %s stays", async (type) => {
    const { sim, stack } = await throughGroup([type]);
    const group = directoryAdmin("cn=storage", { access: [type] }, { import: "cn=storage" });
    await stack.given({ group, other: directoryAdmin("cn=other") });
    await stack.apply({ group });
    expect(await stack.fails("destroy")).toContain('Refusing to remove "cn=storage"');
    expect(usernames(sim)).toEqual(["admin", "cn=storage"]);
  });

  test("LDAP is not turned off, nor given settings that would shut the provider out", async () => {
    const { sim, stack } = await throughGroup(["administrator"]);
    const settings = (args) => ({ ldap: ldap(args, { import: "ldap" }) });
    await stack.given(settings({ searchBindPassword: undefined }));
    await stack.given(settings({ userSearchBaseDn: "dc=example" }));
    sim.clearLog();
    expect(await stack.fails("up", settings({ searchBindPassword: `${MARK}-typo` }))).toContain("failed a test login");
    expect(await stack.fails("up", settings({ groupSearchType: "NoGroups" }))).toContain("failed a test login");
    expect(await stack.fails("destroy")).toContain("Refusing to turn LDAP off");
    expect(sim.writes).toEqual([]);
  });
});
