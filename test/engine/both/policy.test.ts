import { chmodSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pulumiCli } from "../../../dist/tools/pulumiCli";
import { admin, banner } from "../../support/fixtures";
import { folderWith } from "../../support/folder";
import { ROOT } from "../../support/processes";
import { realStack } from "../../support/stack";

// A CLI without Node's language host looks for this command to start a policy pack.
const LAUNCHER = "pulumi-analyzer-policy-nodejs";

test("the example's policy pack stops an administrator, and lets others pass", async () => {
  const runner = require.resolve("@pulumi/pulumi/cmd/run-policy-pack");
  const bin = folderWith({ [LAUNCHER]: `#!/bin/sh\nPULUMI_NODEJS_TYPESCRIPT=true exec node "${runner}" "$@"\n` });
  chmodSync(join(bin, LAUNCHER), 0o755);
  const { sim, stack } = await realStack();
  stack.engine.setEnv({ PATH: [bin, dirname((await pulumiCli()).command), process.env.PATH].join(delimiter) });
  const options = { policyPacks: [join(ROOT, "examples", "policy")] };

  const output = await stack.fails("up", { joe: admin("joe", { access: ["administrator"] }) }, options);
  expect([output, sim.writes]).toEqual([expect.stringContaining("The access administrator is not allowed."), []]);
  await stack.succeeds("preview", { joe: admin("joe"), notice: banner("x") }, options);
});
