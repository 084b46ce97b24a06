// No preview shows what a dynamic adoption would change, so it changes nothing.
import { admin, banner, failedLogins, idp, ldap, ldapOnCluster, MARK, METADATA, secret } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("an object of any kind that differs is left as it is, and is adopted once the program has it so", async () => {
  const { sim, stack } = await realStack();
  sim.addAdmin({ username: "joe", password: `${MARK}-theirs`, attributes: { token: MARK } });
  sim.ldap = ldapOnCluster();
  sim.banner = { banner: "Keep out", enabled: false };
  sim.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  sim.clearLog();
  const program = (joe, notice, directory, sso) => ({
    joe: admin("joe", joe, { import: "joe" }),
    notice: banner("Keep out", notice, { import: "login-banner" }),
    ldap: ldap(directory, { import: "ldap" }),
    sso: idp(sso, { import: "corp" }),
  });

  const output = await stack.fails("up", program({ verifyPassword: false }), { continueOnError: true });
  expect(output).toMatch(/differ in password \(not known to be the one in use\), attributes\. /);
  expect(output.match(/differ in enabled \(the cluster has false\)\. /g).length).toBeGreaterThanOrEqual(2);
  expect(output).toMatch(/differ in searchBindPassword .* without searchBindPassword, and run/);

  const joe = { password: undefined, attributes: secret({ token: MARK }) };
  await stack.apply(program(joe, { enabled: false }, { searchBindPassword: undefined }, { enabled: false }));
  expect([sim.writes, failedLogins(sim)]).toEqual([[], 0]);
});
