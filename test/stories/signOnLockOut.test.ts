// With single sign-on on, the UI needs an IdP administrator and an identity provider that trusts the cluster.
import { BACKUP } from "../support/drift";
import { allowlist, idp, idpAdmin, METADATA, settingsOf, usernames } from "../support/fixtures";
import { behindShortKey } from "../support/shortKey";
import { turnOn } from "../support/signOn";
import { HOST, storyStack } from "../support/stack";

const LAST = "is the last IdP admin";
const REFUSAL = new RegExp(`Refusing .*${LAST}`);
const administrator = (name) => idpAdmin(`group=${name}`, { access: ["administrator"] });
const after = (...dependsOn) => idp({}, { dependsOn });

test("the last IdP administrator stays while the program keeps sign-on on, and goes with it", async () => {
  const { sim, stack } = await storyStack();
  await turnOn(stack, { one: administrator("one"), two: administrator("two"), sso: after("one", "two") });
  expect(await stack.fails("up", { sso: idp() })).toMatch(REFUSAL);
  expect(usernames(sim).length).toBeGreaterThan(1);
  // Terraform deletes before it updates, so there it takes two applies.
  const off = idp({ enabled: false });
  if (HOST === "terraform") await stack.succeeds("up", { one: administrator("one"), sso: off });
  expect((await stack.apply({ sso: off })).output).not.toContain(LAST);
  expect(usernames(sim)).toEqual(["admin"]);
});

test("it can hand over to a new one, and is not demoted in either order", async () => {
  const { sim, stack } = await storyStack();
  await turnOn(stack, { one: administrator("one"), sso: after("one") });
  if (HOST === "terraform") await stack.succeeds("up", { ...stack.program, two: administrator("two") });
  expect((await stack.succeeds("up", { two: administrator("two"), sso: after("two") })).output).not.toContain(LAST);
  const demoted = (opts) => idpAdmin("group=two", { access: ["read"] }, opts);
  expect(await stack.fails("up", { sso: idp(), two: demoted({ dependsOn: ["sso"] }) })).toContain(LAST);
  expect(await stack.fails("up", { two: demoted(), sso: after("two") })).toMatch(REFUSAL);
  expect(sim.admin("group=two").access).toEqual(["administrator"]);
});

test("a destroy removes it only once a sign-on that is not the stack's is off", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { one: administrator("one") });
  sim.idpConfigurations.push({ idpConfigurationID: "1", idpName: "corp", idpMetadata: "<x/>", enabled: true });
  expect(await stack.fails("destroy")).toMatch(REFUSAL);
  expect(usernames(sim)).toEqual(["admin", "group=one"]);
  sim.callAs(BACKUP, "DisableIdpAuthentication");
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin"]);
});

test("the allowlist does not remove it either", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "group=owners", authMethod: "Idp", access: ["administrator"] });
  await turnOn(stack, { sso: idp(), only: allowlist([], { removeUnlisted: true }, { dependsOn: ["sso"] }) });
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain(LAST);
  expect(usernames(sim)).toEqual(["admin", "group=owners"]);
});

test.each([
  ["deleted", []],
  ["deleted and made again", [["CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA }]]],
])("a configuration that was %s stays off with its new certificate until the program says so", async (_, more) => {
  const { sim, stack } = await storyStack({ quirks: { idpDeleteWhileEnabled: true } });
  sim.addAdmin({ username: "group=owners", authMethod: "Idp", access: ["administrator"] });
  await turnOn(stack, { sso: idp() });
  for (const call of [["DeleteIdpConfiguration", { idpName: "corp" }], ...more]) sim.callAs(BACKUP, ...call);
  for (const refresh of [true, false]) {
    expect(await stack.fails("up", stack.program, { refresh })).toContain("new SAML certificate");
    expect(sim.idpConfigurations).toMatchObject([{ idpName: "corp", enabled: false }]);
  }
  expect((await stack.drift()).output).toContain("will leave single sign-on off");
  await stack.succeeds("up", { sso: idp({ enabled: false }) });
  await stack.apply({ sso: idp() });
  expect(sim.idpConfigurations).toMatchObject([{ enabled: true }]);
});

test("a cluster's first configuration is turned on only after it was applied as off", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "group=owners", authMethod: "Idp", access: ["administrator"] });
  expect(await stack.fails("up", { sso: idp() })).toContain("makes its SAML certificate only with this configuration");
  expect(sim.writes).toEqual([]);
  await turnOn(stack, { sso: idp() });
  expect(sim.idpConfigurations).toMatchObject([{ enabled: true }]);
});

async function turnedOff(args) {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "group=owners", authMethod: "Idp", access: ["administrator"] });
  await stack.succeeds("up", { sso: idp({ ...args, enabled: false }) });
  return { sim, stack };
}

test("sign-on is not on with a service provider's metadata or an HTML page, which may stand in while it is off", async () => {
  const ownMetadata = METADATA.replace("IDPSSO", "SPSSO");
  const { sim, stack } = await turnedOff({ idpMetadata: ownMetadata });
  expect(await stack.fails("preview", { sso: idp({ idpMetadata: ownMetadata }) })).toContain("a service provider");
  await stack.apply({ sso: idp() });
  const page = "<html><body>Sign in</body></html>";
  expect(await stack.fails("up", { sso: idp({ idpMetadata: page }) })).toContain("describes no identity provider");
  expect(sim.idpConfigurations).toMatchObject([{ enabled: true, idpMetadata: expect.stringContaining("IDPSSO") }]);
});

test("sign-on is not turned on with metadata that someone has spoilt on the cluster", async () => {
  const { sim, stack } = await turnedOff();
  sim.idpConfigurations[0].idpMetadata = "<html/>";
  expect(await stack.fails("up", { sso: idp() })).toContain("If someone has changed it on the cluster");
  expect(sim.idpConfigurations).toMatchObject([{ enabled: false }]);
  await stack.repair();
  expect(sim.idpConfigurations).toMatchObject([{ enabled: true, idpMetadata: expect.stringContaining("IDPSSO") }]);
});

test("sign-on is turned on only once the cluster's certificate has 2,048 bits", async () => {
  const { sim, stack } = await turnedOff();
  await stack.configure(await behindShortKey(sim));
  expect(await stack.fails("up", { sso: idp() })).toMatch(/Refusing .*key of 1024 bits/);
  expect(sim.idpConfigurations).toMatchObject([{ enabled: false }]);
  await stack.configure(settingsOf(sim));
  await stack.apply();
  expect(sim.idpConfigurations).toMatchObject([{ enabled: true }]);
});

test("an account that may not ask about sign-on cannot know that the last IdP administrator may go", async () => {
  const { sim, stack } = await storyStack({}, { username: "svc" });
  const svc = sim.addAdmin({ username: "svc", password: sim.password, access: ["clusterAdmins", "reporting"] });
  await stack.succeeds("up", { one: administrator("one") });
  expect(await stack.fails("destroy")).toMatch(REFUSAL);
  svc.access = ["administrator"];
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin", "svc"]);
});
