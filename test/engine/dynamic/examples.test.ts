import { createRequire } from "node:module";
import { join } from "node:path";
import { programFile } from "../../../dist/tools/programFile";
import { MARK, simulator, usernames } from "../../support/fixtures";
import { ROOT } from "../../support/processes";
import { realStack } from "../../support/stack";

const example = (name) => programFile(join(ROOT, "examples", name, "index.ts"), createRequire(__filename));
const secrets = (...names) => Object.fromEntries(names.map((name) => [`test:${name}Password`, `${MARK}-${name}`]));
const group = (name) => `cn=${name},ou=groups,dc=example,dc=com`;

test.each([
  ["quickstart", ["joe"], ["joeadmin"]],
  ["gitops", ["monitoring"], ["monitoring"]],
  [
    "team",
    ["bind", "monitoring"],
    [...["security-audit", "storage-operators", "storage-owners"].map(group), "monitoring"],
  ],
])("the %s example goes up, settles and comes down", async (name, passwords, admins) => {
  const { sim, stack } = await realStack({}, { ...secrets(...passwords), username: "svc" });
  sim.addAdmin({ username: "svc", password: sim.password, access: ["administrator"] });
  await stack.apply(example(name));
  expect([usernames(sim), sim.banner.banner]).toEqual([
    ["admin", ...admins, "svc"],
    expect.stringMatching(/authorised use only/i),
  ]);
  await stack.destroy();
  expect([usernames(sim), sim.banner.banner, sim.ldap]).toEqual([["admin", "svc"], "", undefined]);
});

test("the fleet example goes up, settles and comes down", async () => {
  const sims = { east: await simulator(), west: await simulator() };
  const clusters = Object.fromEntries(
    Object.entries(sims).map(([name, { endpoint, fingerprint }]) => [name, { endpoint, fingerprint }]),
  );
  const { stack } = await realStack({}, { clusters, endpoint: undefined, ...secrets("eastBackup", "westBackup") });
  await stack.apply(example("fleet"));
  for (const [name, sim] of Object.entries(sims)) expect(sim.admin("backup").password).toBe(`${MARK}-${name}Backup`);
  await stack.destroy();
  expect(Object.values(sims).map(usernames)).toEqual([["admin"], ["admin"]]);
});
