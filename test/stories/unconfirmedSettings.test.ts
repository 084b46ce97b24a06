// The reply to the create of a setting is lost, and the cluster stays down for longer than the provider waits.
import { BACKUP } from "../support/drift";
import { banner, idp, ldap, ldapOnCluster, METADATA } from "../support/fixtures";
import { IS_ALSO_RUN_QUICKLY } from "../support/host";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { turnOn } from "../support/signOn";
import { storyStack } from "../support/stack";

const OLD_BANNER = { banner: "Old words", enabled: false };

const SETTINGS = [
  {
    kind: "single sign-on",
    resource: (opts) => idp({ enabled: false }, opts),
    id: "corp",
    method: "CreateIdpConfiguration",
    onCluster: (sim) => sim.idpConfigurations.map(({ idpName, enabled }) => [idpName, enabled]),
    before: [],
    after: [["corp", false]],
    makeTheirs(sim) {
      sim.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: `${METADATA}<!-- Theirs -->` });
    },
  },
  {
    kind: "LDAP",
    resource: (opts) => ldap({}, opts),
    id: "ldap",
    method: "EnableLdapAuthentication",
    onCluster: (sim) => sim.ldap?.searchBindPassword,
    before: undefined,
    after: ldapOnCluster().searchBindPassword,
    makeTheirs: (sim) => (sim.ldap = { ...ldapOnCluster(), serverURIs: ["ldaps://theirs.example.com"] }),
  },
  {
    kind: "the banner",
    resource: (opts) => banner("Keep out", {}, opts),
    id: "login-banner",
    method: "SetLoginBanner",
    onCluster: (sim) => sim.banner,
    before: OLD_BANNER,
    after: { banner: "Keep out", enabled: true },
    makeTheirs: (sim) => (sim.banner = { banner: "Theirs", enabled: true }),
  },
];

const MADE = ["was made", true];

/** A write that made nothing asks nothing more of an engine, so Pulumi leaves that case to the quick one. */
const OUTCOMES = IS_ALSO_RUN_QUICKLY ? [MADE] : [MADE, ["was not made", false]];

async function cutOff({ resource, method }, applied) {
  const { sim, stack } = await storyStack({}, { retrySeconds: 0 });
  sim.banner = { ...OLD_BANNER };
  sim.fail({ kind: "reset", method, applied });
  expect(await stack.fails("up", { it: resource() })).toMatch(
    /may have been made\. The next .* finishes it, or undoes it/,
  );
  sim.clearLog();
  return { sim, stack };
}

describe.each(SETTINGS)("$kind", (setting) => {
  describe.each(OUTCOMES)("that %s", (_, applied) => {
    test("is in the next plan, and the next apply finishes it", async () => {
      const { sim, stack } = await cutOff(setting, applied);
      expect(Object.keys((await stack.succeeds("preview")).changes)).toEqual(["it"]);
      await stack.apply();
      expect(setting.onCluster(sim)).toEqual(setting.after);
    });

    test("is undone by a revert", async () => {
      const { sim, stack } = await cutOff(setting, applied);
      await stack.succeeds("up", {}, { refresh: applied });
      expect([setting.onCluster(sim), sim.writes.length]).toEqual([setting.before, applied ? 1 : 0]);
    });

    test("is finished by a repair, which reports no drift", async () => {
      const { sim, stack } = await cutOff(setting, applied);
      const { output } = await stack.succeeds("up", stack.program, { refresh: true });
      expect(output).not.toMatch(/The cluster is /);
      expect(setting.onCluster(sim)).toEqual(setting.after);
    });
  });

  test("that someone else has made since is left alone by a revert", async () => {
    const { sim, stack } = await cutOff(setting, false);
    setting.makeTheirs(sim);
    await stack.succeeds("up", {});
    expect(sim.writes).toEqual([]);
  });

  pulumiOnly(BECAUSE.ofRename)("that another resource has adopted meanwhile stays", async () => {
    const { sim, stack } = await cutOff(setting, true);
    const renamed = setting.resource({ import: setting.id });
    await stack.succeeds("up", { renamed: { ...renamed, args: { ...renamed.args, searchBindPassword: undefined } } });
    expect(setting.onCluster(sim)).toEqual(setting.after);
  });
});

test.each(SETTINGS.slice(0, 2))("$kind that someone else has made since is not overwritten", async (setting) => {
  const { sim, stack } = await cutOff(setting, false);
  setting.makeTheirs(sim);
  await stack.fails("up");
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain("To adopt it");
  expect(sim.writes).toEqual([]);
});

test("a repair of single sign-on that was cut off still leaves it off with its new certificate", async () => {
  const { sim, stack } = await storyStack({ quirks: { idpDeleteWhileEnabled: true } }, { retrySeconds: 0 });
  sim.addAdmin({ username: "group=owners", authMethod: "Idp", access: ["administrator"] });
  await turnOn(stack, { sso: idp() });
  sim.callAs(BACKUP, "DeleteIdpConfiguration", { idpName: "corp" });
  sim.fail({ kind: "reset", method: "CreateIdpConfiguration", applied: true });
  expect(await stack.fails("up", stack.program, { refresh: true })).toContain("may have been made");
  expect(await stack.fails("up")).toContain("new SAML certificate");
  expect(sim.idpConfigurations).toMatchObject([{ enabled: false }]);
});
