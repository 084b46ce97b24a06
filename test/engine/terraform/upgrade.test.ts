// A released fixture is never rewritten. `RECORD_STATE=1 npm run test:engine -- terraform/upgrade` adds this version's.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../../package.json";
import { BACKUP, BY_BACKUP, driftWarnings } from "../../support/drift";
import {
  admin,
  allowlist,
  banner,
  directoryAdmin,
  idp,
  ldap,
  ldapOnCluster,
  MARK,
  monitor,
  usernames,
  withEndDates,
} from "../../support/fixtures";
import { logEventOf } from "../../support/monitor";
import { ROOT } from "../../support/processes";
import { realStack } from "../../support/stack";

const FIXTURES = join(ROOT, "test", "fixtures");
const CURRENT = `terraform-state-${version}.json`;
const options = { uuid: "5f0c3d0e-8b1a-4c57-9d42-7e6a1b2c3d4e", quirks: { usernameCase: "lowered" } };

const program = {
  ldap: ldap(),
  joe: admin("Joe", { attributes: { team: "storage" } }, { dependsOn: ["ldap"] }),
  ops: directoryAdmin("cn=ops", {}, { dependsOn: ["joe"] }),
  root: admin("admin", { access: ["administrator"] }, { import: "1" }),
  notice: banner("Keep out"),
  idp: idp({ enabled: false }),
  only: allowlist(["Joe", "cn=ops"]),
  watch: monitor({ trustedUsers: ["admin", "backup"] }),
};

// The state is saved with drift in it, so that it has a record of that too.
beforeAll(async () => {
  if (!process.env.RECORD_STATE || existsSync(join(FIXTURES, CURRENT))) return;
  const { sim, stack } = await realStack(options);
  await stack.apply(withEndDates(program));
  sim.callAs(BACKUP, "SetLoginBanner", { enabled: false });
  await stack.succeeds("refresh");
  writeFileSync(join(FIXTURES, CURRENT), `${JSON.stringify(JSON.parse(stack.engine.stateFile()), undefined, 2)}\n`);
});

test("this version's state is among the fixtures", () => {
  expect(readdirSync(FIXTURES)).toContain(CURRENT);
});

test.each(readdirSync(FIXTURES).filter((file) => file.startsWith("terraform-state-")))(
  "%s plans only the repair of its drift, and is destroyed",
  async (file) => {
    const { sim, stack } = await realStack(options);
    stack.engine.project.write(readFileSync(join(FIXTURES, file), "utf8"), "terraform.tfstate");
    Object.assign(sim, { ldap: ldapOnCluster(), banner: { banner: "Keep out", enabled: false } });
    sim.addAdmin({ username: "Joe", password: `${MARK}-Joe`, attributes: { team: "storage" } });
    sim.addAdmin({ username: "cn=ops", authMethod: "Ldap" });
    sim.idpConfigurations.push({ idpConfigurationID: stack.resource("idp").id, ...program.idp.args });
    const watch = stack.engine.project.instances().find(({ name }) => name === "watch");
    const { bookmark } = JSON.parse(Buffer.from(watch.private, "base64").toString()).private;
    if (bookmark) logEventOf(sim, bookmark);
    const hasEndDates = stack.engine.project.instances().some(({ name }) => name === "gone");
    if (hasEndDates) sim.admin("joe").attributes.expiresAt = "2999-01-01";
    const asRecorded = {
      ...(hasEndDates ? withEndDates(program) : program),
      watch: monitor({ trustedUsers: stack.resource("watch").outputs.trustedUsers }),
    };

    const { diffs, changes, output } = await stack.succeeds("preview", asRecorded, { refresh: true });
    expect([changes, diffs]).toEqual([{ notice: "update" }, { notice: ["enabled"] }]);
    expect(driftWarnings(output).notice).toBe(`the login banner was disabled. ${BY_BACKUP}`);
    await stack.destroy();
    expect([usernames(sim), sim.banner.banner, sim.ldap, sim.idpConfigurations]).toEqual([
      ["admin"],
      "",
      undefined,
      [],
    ]);
  },
);
