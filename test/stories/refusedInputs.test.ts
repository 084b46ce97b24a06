// Inputs that would reach the cluster as something else than their author meant.
import { admin, ldap, MARK } from "../support/fixtures";
import { storyStack } from "../support/stack";

test("a password that ends in a line break is refused, and works without it", async () => {
  const { sim, stack } = await storyStack();
  const program = (end) => ({
    joe: admin("joe", { password: `${MARK}-joe${end}` }),
    ldap: ldap({ searchBindPassword: `${MARK}-bind${end}` }),
  });
  for (const [name, resource] of Object.entries(program("\r\n"))) {
    expect(await stack.fails("up", { [name]: resource })).toMatch(/ends in a line break.* Take the line break off/);
  }
  expect(sim.requests).toEqual([]);
  await stack.succeeds("up", program(""));
  expect([sim.admin("joe").password, sim.ldap.searchBindPassword]).toEqual([`${MARK}-joe`, `${MARK}-bind`]);
});
