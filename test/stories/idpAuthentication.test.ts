import { BACKUP, BY_BACKUP, driftWarnings } from "../support/drift";
import { BOTH_WAYS, idp, idpAdmin, METADATA } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { turnOn } from "../support/signOn";
import { FIELD, importOf } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

const LOGS_OUT = "logs everyone out";
const configurations = (sim) =>
  sim.idpConfigurations.map(({ idpName, enabled }) => `${idpName} ${enabled ? "on" : "off"}`);

async function withOwners(options, config) {
  const { sim, stack } = await storyStack(options, config);
  sim.addAdmin({ username: "group=owners", authMethod: "Idp", access: ["administrator"] });
  return { sim, stack };
}

function plant(sim, idpName, enabled) {
  const { idpConfigurationID } = sim.callAs(BACKUP, "CreateIdpConfiguration", {
    idpName,
    idpMetadata: METADATA,
  }).idpConfigInfo;
  if (enabled) sim.callAs(BACKUP, "EnableIdpAuthentication", { idpConfigurationID });
  return idpConfigurationID;
}

describe.each(BOTH_WAYS)("with %s", (_, quirks) => {
  test("it is made, turned on, changed and deleted, and keeps its certificate throughout", async () => {
    const { sim, stack } = await storyStack({ quirks });
    const owners = idpAdmin("group=owners", { access: ["administrator"] });
    const program = (args) => ({ owners, sso: idp(args, { dependsOn: ["owners"] }) });
    expect((await stack.apply(program({ enabled: false }))).output).not.toContain(LOGS_OUT);
    const { id, outputs } = stack.resource("sso");
    expect(outputs).toMatchObject({ idpConfigurationId: id, spMetadataUrl: expect.stringMatching(/^https:/) });
    expect(outputs.serviceProviderCertificate).toContain("BEGIN CERTIFICATE");

    expect((await stack.succeeds("preview", program())).output).toContain(
      `will turn single sign-on on, which ${LOGS_OUT}`,
    );
    await stack.succeeds("up");
    sim.openSession("group=owners");
    const changed = await stack.apply(program({ idpName: "new", idpMetadata: `\uFEFF<!--\r\nNew -->${METADATA}` }), {
      refresh: true,
    });
    expect([changed.output.includes(LOGS_OUT), sim.sessions.length, configurations(sim)]).toEqual([
      false,
      1,
      ["new on"],
    ]);
    expect(sim.idpConfigurations[0].idpMetadata).toMatch(/^<!--\r?\nNew -->/);
    await stack.succeeds("refresh");
    expect(stack.resource("sso")).toMatchObject({
      id,
      outputs: { serviceProviderCertificate: outputs.serviceProviderCertificate },
    });
    await stack.destroy();
    expect(configurations(sim)).toEqual([]);
  });

  test("another configuration that is enabled is drift by name, and is turned off but not deleted", async () => {
    const { sim, stack } = await withOwners({ quirks });
    await turnOn(stack, { sso: idp() });
    plant(sim, "rogue", true);
    const { output } = await stack.drift();
    expect(driftWarnings(output).sso).toContain(`was enabled for another configuration, "rogue". ${BY_BACKUP}`);
    expect(output).toContain(`will turn off "rogue", which ${LOGS_OUT}`);
    await stack.repair();
    expect(configurations(sim)).toEqual(["corp on", "rogue off"]);
    await stack.destroy();
    expect(configurations(sim)).toEqual(["rogue off"]);
  });
});

test.each([
  ["single sign-on was disabled", (sim) => sim.callAs(BACKUP, "DisableIdpAuthentication")],
  [
    `single sign-on was changed in ${FIELD.idpName}`,
    (sim) => sim.callAs(BACKUP, "UpdateIdpConfiguration", { idpName: "corp", newIdpName: "x" }),
  ],
  ["single sign-on was removed", (sim) => sim.callAs(BACKUP, "DeleteIdpConfiguration", { idpName: "corp" })],
  [
    "single sign-on was removed. Single sign-on was added",
    (sim) => [sim.callAs(BACKUP, "DeleteIdpConfiguration", { idpName: "corp" }), plant(sim, "corp", true)],
  ],
])("the drift %j is explained and repaired", async (text, tamper) => {
  const { sim, stack } = await withOwners({ quirks: { idpDeleteWhileEnabled: true } });
  await turnOn(stack, { sso: idp() });
  // A second configuration keeps the cluster's certificate.
  plant(sim, "spare", false);
  tamper(sim);
  expect(driftWarnings((await stack.drift()).output).sso).toBe(`${text}. ${BY_BACKUP}`);
  await stack.repair();
  expect(configurations(sim).sort()).toEqual(["corp on", "spare off"]);
});

test("turning it on is refused, before any write, unless an IdP admin is an administrator", async () => {
  const { sim, stack } = await storyStack();
  sim.addAdmin({ username: "group=readers", authMethod: "Idp" });
  expect(await stack.fails("up", { sso: idp() })).toContain("Refusing to turn single sign-on on");
  expect(sim.writes).toEqual([]);
  await stack.succeeds("up", { sso: idp({ enabled: false }) });
  expect(await stack.fails("up", { sso: idp({ idpName: "new" }) })).toContain("Refusing to turn single sign-on on");
  expect(configurations(sim)).toEqual(["corp off"]);
});

test("one of the same name is taken over only with import, and a rename never turns it off", async () => {
  const { sim, stack } = await withOwners();
  const id = plant(sim, "corp", true);
  expect(await stack.fails("up", { sso: idp() })).toContain(importOf(id));
  await stack.apply({ sso: idp({}, { import: id }) });
  expect(await stack.fails("up", { renamed: idp() }, { continueOnError: true })).toContain(
    byEngine("aliases", "moved {"),
  );
  await stack.apply({ renamed: idp({}, byEngine({ import: "corp" }, { aliases: [{ name: "sso" }] })) });
  expect([sim.writes, configurations(sim)]).toEqual([[], ["corp on"]]);
});

test.each([true, false])("every write is finished after its reply is lost, and applied is %s", async (applied) => {
  const { sim, stack } = await withOwners();
  const verbs = [
    "CreateIdpConfiguration",
    "EnableIdpAuthentication",
    "UpdateIdpConfiguration",
    "DisableIdpAuthentication",
    "DeleteIdpConfiguration",
  ];
  for (const method of verbs) sim.fail({ kind: "reset", method, applied });
  await turnOn(stack, { sso: idp() });
  await stack.apply({ sso: idp({ idpName: "new" }) });
  expect(configurations(sim)).toEqual(["new on"]);
  await stack.destroy();
  expect([configurations(sim), sim.writes.length]).toEqual([[], verbs.length * (applied ? 1 : 2)]);
});

test("a configuration that was made but not turned on is in state, and the next up finishes it", async () => {
  const { sim, stack } = await withOwners();
  plant(sim, "spare", false);
  sim.fail({ kind: "ignored", method: "EnableIdpAuthentication" });
  expect(await stack.fails("up", { sso: idp() })).toContain("its listing does not show that");
  await stack.apply();
  expect(configurations(sim)).toEqual(["spare off", "corp on"]);
});

test("a cluster before 12.0 is an error that says so", async () => {
  const { stack } = await storyStack({ apiVersion: "11.8" });
  expect(await stack.fails("up", { sso: idp({ enabled: false }) })).toContain("needs API version 12.0 or later");
});

pulumiOnly(BECAUSE.ofRename)(
  "a renamed resource makes a deleted configuration again, and the old one's delete leaves that alone",
  async () => {
    const { sim, stack } = await storyStack();
    await stack.succeeds("up", { old: idp({ enabled: false }) });
    sim.callAs(BACKUP, "DeleteIdpConfiguration", { idpName: "corp" });
    await stack.apply({ renamed: idp({ enabled: false }) });
    expect(configurations(sim)).toEqual(["corp off"]);
  },
);

test("deleting one enabled configuration leaves on the one that the program has adopted in its place", async () => {
  const { sim, stack } = await withOwners({ quirks: { idpEnableIsExclusive: false } });
  await turnOn(stack, { old: idp() }, "old");
  plant(sim, "next", true);
  const program = { next: idp({ idpName: "next" }, { import: "next" }) };
  // Terraform's apply would not hear of the adopted one, and so would turn it off with the other.
  await byEngine(
    () => stack.apply(program),
    async () => expect(await stack.fails("up", program)).toContain("would delete the single sign-on"),
  )();
  expect(configurations(sim)).toEqual(byEngine(["next on"], ["corp on", "next on"]));
});

test("blank lines before the XML declaration are not sent, and are no change", async () => {
  const { sim, stack } = await storyStack({ quirks: { idpLineEnds: "kept" } });
  const declared = `<?xml version="1.0"?>\n${METADATA}`;
  await stack.apply({ sso: idp({ idpMetadata: `\n  ${declared}`, enabled: false }) });
  expect(sim.idpConfigurations[0].idpMetadata).toBe(declared);
  sim.idpConfigurations[0].idpMetadata = `\n${declared}`;
  await stack.settled();
});

test("a new one is refused beside a configuration that is in use, which can be adopted instead", async () => {
  const { sim, stack } = await withOwners();
  const id = plant(sim, "theirs", true);
  for (const enabled of [false, true]) {
    expect(await stack.fails("up", { sso: idp({ enabled }) })).toMatch(
      new RegExp(`configuration, "theirs".*${id}`, "s"),
    );
  }
  await stack.apply({ sso: idp({ idpName: "theirs" }, { import: id }) });
  expect([sim.writes, configurations(sim)]).toEqual([[], ["theirs on"]]);
});

test("a spare one is adopted only once the configuration that is in use is off", async () => {
  const { sim, stack } = await withOwners();
  plant(sim, "theirs", true);
  const program = { sso: idp({ enabled: false }, { import: plant(sim, "corp", false) }) };
  expect(await stack.fails("up", program)).toContain("Turn that one off by hand first");
  expect(configurations(sim)).toEqual(["theirs on", "corp off"]);
  sim.callAs(BACKUP, "DisableIdpAuthentication");
  await stack.apply(program, { refresh: true });
  expect(sim.writes).toEqual([]);
});

test.each([
  ["turning it on", false, () => {}],
  ["making it again", true, (sim) => sim.idpConfigurations.shift()],
])("%s turns off no other configuration until a plan has shown that", async (_, wasOn, tamper) => {
  const { sim, stack } = await withOwners();
  await stack.succeeds("up", { sso: idp({ enabled: false }) });
  if (wasOn) await stack.succeeds("up", { sso: idp() });
  plant(sim, "theirs", true);
  tamper(sim);
  expect(await stack.fails("up", { sso: idp() }, { refresh: wasOn })).toContain("the plan did not show that");
  expect(configurations(sim).sort()).toEqual(["corp off", "theirs on"]);
  expect((await stack.repair()).output).toContain('will turn off "theirs"');
  expect(configurations(sim).sort()).toEqual(["corp on", "theirs off"]);
});

test("deleting it leaves on another configuration that is enabled", async () => {
  const { sim, stack } = await withOwners({ quirks: { idpEnableIsExclusive: false } });
  await stack.succeeds("up", { sso: idp({}, { import: plant(sim, "corp", true) }) });
  plant(sim, "theirs", true);
  await stack.destroy();
  expect(configurations(sim)).toEqual(["theirs on"]);
});
