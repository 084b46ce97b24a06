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

test("an integer whose digits would be lost is refused, and works as text", async () => {
  const { sim, stack } = await storyStack();
  const program = (id) => ({ joe: admin("joe", { attributes: { ids: [id], size: 1e21 } }) });
  expect(await stack.fails("up", program(Number("1234567890123456789")))).toMatch(/beyond 2\^53.* Write it as text/);
  expect(sim.writes).toEqual([]);
  await stack.apply(program("1234567890123456789"));
  const { ids, size } = sim.admin("joe").attributes;
  expect([ids, Number(size)]).toEqual([["1234567890123456789"], 1e21]);
});
