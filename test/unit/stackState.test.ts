import { chmodSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { readFromStack } from "../../cli/clusters/pulumiCli";
import { exportWithCli } from "../../provider/hosts/pulumi/stackState";
import { afterTest } from "../support/cleanUp";
import { folderWith } from "../support/folder";

/** Puts a CLI on the path that lists these stacks, and answers an export with the stack that it was asked for. */
function withStacks(stacks, prelude = "") {
  const script = `#!/bin/sh\n${prelude}\nif [ "$2" = ls ]; then echo '${JSON.stringify(stacks)}'; else echo "\\"$3\\""; fi\n`;
  const [folder, { PATH }] = [folderWith({ pulumi: script }), process.env];
  chmodSync(join(folder, "pulumi"), 0o755);
  process.env.PATH = `${folder}:${PATH}`;
  afterTest(() => (process.env.PATH = PATH));
}

test.each([
  ["acme/app/prod", [], "acme/app/prod"],
  ["prod", [{ name: "acme/prod" }, { name: "acme/preprod" }], "acme/prod"],
  ["prod", [{ name: "prod" }, { name: "acme/prod", updateInProgress: true }], "acme/prod"],
])("the stack %s is exported from its own organisation (%#)", async (stack, stacks, expected) => {
  withStacks(stacks);
  expect(await exportWithCli(stack)).toBe(`--stack=${expected}`);
});

test("no stack is exported when two organisations have one of that name", async () => {
  withStacks([{ name: "prod" }, { name: "acme/prod" }]);
  await expect(exportWithCli("prod")).rejects.toThrow("not clear");
});

test("a read that meets a save of the state is tried again", async () => {
  withStacks([{ name: "prod" }], '[ -e "$0.$2" ] || { : > "$0.$2"; exit 1; }');
  expect(await exportWithCli("prod")).toBe("--stack=prod");
});

test("so is the command line's read of the state", async () => {
  withStacks([], '[ -e "$0.$2" ] || { : > "$0.$2"; exit 1; }');
  expect(await readFromStack("prod", "state", z.string())).toBe("--show-secrets");
});
