import { admin, allowlist, banner, ldap, MARK, monitor, secret } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("a clean check with --run-program shows no difference, although the program leaves the defaults out", async () => {
  const { sim, stack } = await realStack({}, { username: "svc" });
  sim.addAdmin({ username: "svc", password: sim.password, access: ["administrator"] });
  await stack.succeeds("up", {
    joe: admin("joe", { password: secret(MARK) }),
    ldap: ldap({ searchBindPassword: secret(MARK) }),
    notice: banner("x"),
    only: allowlist(["joe"]),
    watch: monitor(),
  });
  const check = { refresh: true, runProgram: true, expectNoChanges: true };
  const { output } = await stack.succeeds("preview", stack.program, check);
  expect([output.includes("notice refreshing"), output.includes("[diff:")]).toEqual([true, false]);
});
