// The harness searches the output and the state of every step for the mark, so these stories mostly set the scene.
import { admin, allowlist, banner, ldap, MARK, secret } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { FIELD } from "../support/spellings";
import { HOST, storyStack } from "../support/stack";

pulumiOnly(BECAUSE.ofSecrets)(
  "a secret that has left the program stays encrypted when the update fails, and through a refresh",
  async () => {
    const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
    const program = (wrap) => ({
      joe: admin("joe", { attributes: wrap ? { token: secret(`${MARK}-token`) } : {} }),
      notice: banner(wrap ? secret(`${MARK}-banner`) : "Public"),
      ldap: ldap({ searchBindDn: wrap ? secret(`cn=${MARK}`) : "cn=public" }),
    });
    await stack.given(program(true));
    for (const method of ["ModifyClusterAdmin", "SetLoginBanner", "EnableLdapAuthentication"])
      sim.fail({ kind: "reset", method });
    await stack.fails("up", program(false), { continueOnError: true });
    expect(JSON.stringify(stack.resource("joe").outputs.attributes)).toContain("[secret]");
    sim.heal();
    await stack.succeeds("refresh", stack.program, { diff: true });
    await stack.apply(stack.program, { diff: true });
    expect([sim.admin("joe").attributes, stack.resource("notice").outputs.banner]).toEqual([{}, "Public"]);
  },
);

pulumiOnly(BECAUSE.ofSecrets)(
  "a secret username stays secret in the cluster's spelling, in drift and in errors",
  async () => {
    const { sim, stack } = await storyStack({ quirks: { usernameCase: "lowered" } });
    const username = `Joe-${MARK}`;
    const joe = (access) => admin(secret(username), { password: `${MARK}-joe`, access: secret(access) });
    await stack.given({ joe: joe(["volumes"]), only: allowlist(secret([username])) });
    sim.admin(username).access = ["nodes"];
    const { output } = await stack.drift({ diff: true });
    expect(output).toContain("it gained secret access. It lost secret access.");
    expect(output).not.toMatch(/nodes|volumes/);
    sim.removeAdmin(username);
    expect(await stack.fails("up", { ...stack.program, joe: joe(["read"]) })).toContain("is no longer [secret]");
  },
);

pulumiOnly(BECAUSE.ofSecrets)("a value that becomes secret is encrypted in state, with no write", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { joe: admin("joe", { attributes: { token: "abc123" } }) });
  await stack.apply({ joe: admin("joe", { attributes: { token: secret("abc123") } }) });
  expect(stack.engine.stateFile()).not.toContain("abc123");
  expect(sim.writes).toHaveLength(1);
});

pulumiOnly(BECAUSE.ofMisspelling)("an invalid input shows no secret value", async () => {
  const { stack } = await storyStack();
  const joe = admin("joe", {
    password: undefined,
    pasword: MARK,
    access: [secret(`${MARK}-type`)],
    authMethod: secret(MARK),
  });
  expect(await stack.fails("preview", { joe })).toContain('pasword is not an input. Did you mean "password"?');
});

test("a password that may not be set is refused, and not shown", async () => {
  const { stack } = await storyStack();
  const ops = admin("cn=ops", { authMethod: "Ldap" });
  expect(await stack.fails("preview", { ops })).toContain(`${FIELD.password} cannot be set for an Ldap admin`);
});

pulumiOnly(BECAUSE.ofSecrets).each([
  ["a new secret", secret(`${MARK}-new`), {}],
  ["plain text", "Public", {}],
  ["plain text and an import", "Public", { import: "login-banner" }],
])("a secret banner that is renamed with %s does not show", async (_, text, opts) => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { old: banner(secret(`${MARK}-old`)) });
  if (HOST === "dynamic" && opts.import) {
    expect(await stack.fails("up", { renamed: banner(text, {}, opts) })).toContain("differ in banner. ");
    await stack.succeeds("up", { renamed: banner(secret(`${MARK}-old`), {}, opts) });
  }
  await stack.succeeds("up", { renamed: banner(text, {}, opts) }, { diff: true });
  expect(sim.banner.banner).toBe(text.value ?? text);
});

pulumiOnly(BECAUSE.ofTarget)("a password that YAML has made a key of is not repeated", async () => {
  const { sim, stack } = await storyStack();
  const slip = { [`password:${MARK}`]: null };
  await stack.configure({ clusters: { east: { endpoint: sim.endpoint, ...slip } } });
  expect(await stack.fails("preview", { joe: admin("joe", { cluster: "east" }) })).toContain("may be secret> is not a");
});
