import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { admin, many, usernames } from "../../support/fixtures";
import { ROOT } from "../../support/processes";
import { realStack } from "../../support/stack";

test("when the package does not load, a destroy or a refresh fails and nothing counts as done", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", many(4, admin));
  const modules = join(stack.engine.folder, "node_modules");
  rmSync(modules);
  mkdirSync(modules);
  symlinkSync(join(ROOT, "node_modules", "@pulumi"), join(modules, "@pulumi"));

  for (const operation of ["destroy", "refresh"]) {
    const { ok, output } = await stack.engine.run(operation, {}, { continueOnError: operation === "destroy" });
    expect([ok, output]).toEqual([
      false,
      expect.stringContaining("Cannot load pulumi-netapp-element, so nothing was done"),
    ]);
  }
  expect(stack.engine.state().filter(({ name }) => name.startsWith("user"))).toHaveLength(4);

  symlinkSync(ROOT, join(modules, "pulumi-netapp-element"));
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin"]);
});
