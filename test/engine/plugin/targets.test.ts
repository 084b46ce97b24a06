import { join } from "node:path";
import { admin, usernames } from "../../support/fixtures";
import { folderWith } from "../../support/folder";
import { typeOf } from "../../support/programs";
import { realStack } from "../../support/stack";

const urnOf = (name) => `urn:pulumi:dev::test::${typeOf("ClusterAdmin", "plugin")}::${name}`;

test.each([{ target: [urnOf("old")] }, { exclude: [urnOf("renamed")] }])(
  "an up with %j deletes nothing, and a destroy of that resource does",
  async (selection) => {
    const { sim, stack } = await realStack();
    await stack.given({ old: admin("joe"), ann: admin("ann") });
    const output = await stack.fails("up", { renamed: admin("joe"), ann: admin("ann") }, selection);
    expect(output).toMatch(/Not deleted, because a resource that this run leaves out .*pulumi destroy --target/);
    expect(usernames(sim)).toEqual(["admin", "ann", "joe"]);
    await stack.destroy({ target: [urnOf("old")] });
    expect(usernames(sim)).toEqual(["admin", "ann"]);
  },
);

test("a targeted resource is replaced", async () => {
  const { sim, stack } = await realStack();
  await stack.given({ lead: admin("joe") });
  await stack.succeeds("up", { lead: admin("ann") }, { target: ["lead"] });
  expect(usernames(sim)).toEqual(["admin", "ann"]);
});

test("a plugin that cannot see the CLI deletes nothing until it can", async () => {
  const { sim, stack } = await realStack();
  await stack.given({ joe: admin("joe") });
  const hideProcesses = `const fs = require("node:fs"), { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) => readFileSync(String(path).startsWith("/proc/") ? "/proc/0" : path, ...rest);`;
  const sandbox = join(folderWith({ "sandbox.cjs": hideProcesses }), "sandbox.cjs");
  stack.engine.setEnv({ NODE_OPTIONS: `--require "${sandbox}"` });
  expect(await stack.fails("up", {})).toContain("the plugin cannot see Pulumi's process");
  expect(usernames(sim)).toEqual(["admin", "joe"]);
  stack.engine.setEnv({ NODE_OPTIONS: "" });
  await stack.succeeds("up");
  expect(usernames(sim)).toEqual(["admin"]);
});
