import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import {
  admin,
  allowlist,
  banner,
  calls,
  directoryAdmin,
  ldap,
  ldapOnCluster,
  MARK,
  settingsOf,
  usernames,
} from "../support/fixtures";
import { realStack } from "../support/stack";

// A released fixture is never rewritten. `RECORD_STATE=1 npm test -- upgrade` adds this version's.
const FIXTURES = join(__dirname, "..", "fixtures");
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

async function open() {
  const { sim, stack } = await realStack(options, {}, { passphrase: PASSPHRASE });
  await stack.configure({ clusters: { east: settingsOf(sim) } });
  stack.program = program;
  return { sim, stack };
}

beforeAll(async () => {
  const file = join(FIXTURES, `state-${version}.json`);
  if (!process.env.RECORD_STATE || existsSync(file)) return;
  const { stack } = await open();
  await stack.apply(program);
  writeFileSync(file, `${JSON.stringify(await stack.engine.exportState(), undefined, 2)}\n`);
}, 120_000);

test("this version's state is among the fixtures", () => {
  expect(readdirSync(FIXTURES)).toContain(`state-${version}.json`);
});

test.each(readdirSync(FIXTURES))("%s refreshes, previews with no change and is destroyed", async (file) => {
  const { sim, stack } = await open();
  sim.ldap = ldapOnCluster();
  sim.banner = { banner: "Keep out", enabled: true };
  sim.addAdmin({ username: "Joe", password: `${MARK}-Joe`, attributes: { team: "storage" } });
  sim.addAdmin({ username: "cn=ops", authMethod: "Ldap" });
  sim.addAdmin({ username: "email=ops@example.com", authMethod: "Idp" });
  await stack.engine.stack.importStack(JSON.parse(readFileSync(join(FIXTURES, file), "utf8")));

  // The saved config names a simulator that is long gone, hence runProgram.
  await stack.succeeds("refresh", program, { runProgram: true, expectNoChanges: true });
  await stack.succeeds("preview", program, { expectNoChanges: true });
  expect([calls(sim, "ListClusterAdmins").length > 0, sim.writes]).toEqual([true, []]);
  await stack.destroy({ runProgram: true });
  expect([usernames(sim), sim.banner.banner, sim.ldap]).toEqual([["admin"], "", undefined]);
});
