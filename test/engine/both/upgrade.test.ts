import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../../package.json";
import {
  admin,
  allowlist,
  banner,
  calls,
  directoryAdmin,
  idp,
  ldap,
  ldapOnCluster,
  MARK,
  monitor,
  settingsOf,
  usernames,
  withEndDates,
} from "../../support/fixtures";
import { logEventOf } from "../../support/monitor";
import { HOST, realStack } from "../../support/stack";

// A released fixture is never rewritten. `RECORD_STATE=1 npm run test:engine -- --runInBand upgrade Fixture` adds this version's.
const FIXTURES = join(__dirname, "..", "..", "fixtures");
const PASSPHRASE = "not a secret";
const options = { uuid: "5f0c3d0e-8b1a-4c57-9d42-7e6a1b2c3d4e", quirks: { usernameCase: "lowered" } };

const program = {
  ldap: ldap(),
  joe: admin("Joe", { attributes: { team: "storage" } }, { dependsOn: ["ldap"] }),
  ops: directoryAdmin("cn=ops", { cluster: "east" }, { dependsOn: ["joe"] }),
  sso: directoryAdmin("email=ops@example.com", { authMethod: "Idp" }, { dependsOn: ["ops"] }),
  root: admin("admin", { access: ["administrator"] }, { import: "1" }),
  notice: banner("Keep out"),
  only: allowlist(["Joe", "cn=ops", "email=ops@example.com"]),
};

// Version 0.1.0 had no IdpAuthentication.
const idpMetadata = '<EntityDescriptor entityID="https://idp.example.com">\n</EntityDescriptor>\n';
const programWithIdp = { ...program, idp: idp({ idpMetadata, enabled: false }) };

// The states from before 0.4.0 were recorded without a monitor.
const programWithMonitor = (trustedUsers) => ({
  ...programWithIdp,
  watch: monitor({ trustedUsers }, { dependsOn: Object.keys(programWithIdp) }),
});

const PREFIX = HOST === "plugin" ? "state-plugin-" : "state-";
const CURRENT = `${PREFIX}${version}.json`;

async function open() {
  const { sim, stack } = await realStack(options, {}, { passphrase: PASSPHRASE });
  await stack.configure({ clusters: { east: settingsOf(sim) } });
  return { sim, stack };
}

/** A stack that has a fixture's state, and a cluster that has what the state describes. */
async function restore(file) {
  const { sim, stack } = await open();
  const state = JSON.parse(readFileSync(join(FIXTURES, file), "utf8"));
  sim.ldap = ldapOnCluster();
  sim.banner = { banner: "Keep out", enabled: true };
  sim.addAdmin({ username: "Joe", password: `${MARK}-Joe`, attributes: { team: "storage" } });
  sim.addAdmin({ username: "cn=ops", authMethod: "Ldap" });
  sim.addAdmin({ username: "email=ops@example.com", authMethod: "Idp" });
  stack.program = program;

  const stored = state.deployment.resources.find(({ type }) => type.endsWith(":IdpAuthentication"));
  if (stored) {
    stack.program = programWithIdp;
    sim.idpConfigurations.push({ idpConfigurationID: stored.id, ...programWithIdp.idp.args });
  }
  const watch = state.deployment.resources.find(({ type }) => type.endsWith(":AccessMonitor"));
  if (watch) {
    stack.program = programWithMonitor(watch.outputs.trustedUsers);
    logEventOf(sim, watch.outputs.__bookmark);
  }
  if (state.deployment.resources.some(({ urn }) => urn.endsWith("::gone"))) {
    stack.program = withEndDates(stack.program);
    sim.admin("joe").attributes.expiresAt = "2999-01-01";
  }
  await stack.engine.stack.importStack(state);
  return { sim, stack };
}

beforeAll(async () => {
  const file = join(FIXTURES, CURRENT);
  if (!process.env.RECORD_STATE || existsSync(file)) return;
  const { stack } = await open();
  await stack.apply(withEndDates(programWithMonitor(["admin"])));
  writeFileSync(file, `${JSON.stringify(await stack.engine.exportState(), undefined, 2)}\n`);
}, 120_000);

const STATES = readdirSync(FIXTURES).filter((file) => file.replace(/[\d.]+json$/, "") === PREFIX);

test("this version's state is among the fixtures", () => {
  expect(readdirSync(FIXTURES)).toContain(CURRENT);
});

test.each(STATES)("%s previews with no change, refreshes and is destroyed", async (file) => {
  const { sim, stack } = await restore(file);
  // The saved config names a simulator that is long gone, hence runProgram.
  await stack.succeeds("refresh", stack.program, { runProgram: true, expectNoChanges: true });
  if (file === "state-0.1.0.json") await stack.succeeds("up");
  await stack.succeeds("preview", stack.program, { expectNoChanges: true });
  expect([calls(sim, "ListClusterAdmins").length > 0, sim.writes]).toEqual([true, []]);
  await stack.destroy({ runProgram: true });
  expect([usernames(sim), sim.banner.banner, sim.ldap, sim.idpConfigurations]).toEqual([["admin"], "", undefined, []]);
});

// Version 0.1.0 had no plugin.
if (HOST === "dynamic") {
  test("state from 0.1.0 gets the new stub at the next up, with no write", async () => {
    const { sim, stack } = await restore("state-0.1.0.json");
    const protectedStubs = () =>
      stack.engine.state().filter(({ outputs }) => outputs?.__provider?.includes("Cannot load"));
    expect(protectedStubs()).toEqual([]);
    await stack.apply();
    expect([protectedStubs().length, sim.writes]).toEqual([Object.keys(program).length, []]);
  });
}
