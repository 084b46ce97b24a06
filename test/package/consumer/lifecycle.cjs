// The main job, as a user's project runs it: everything resolves from the project's own node_modules.
const assert = require("node:assert");
const { mkdirSync } = require("node:fs");
const { join } = require("node:path");
const { LocalWorkspace, PulumiCommand } = require("@pulumi/pulumi/automation");

module.exports = async function lifecycle(startSimulator, program) {
  const sim = await startSimulator();
  mkdirSync("state");
  const stack = await LocalWorkspace.createStack(
    { projectName: "consumer", stackName: "dev", program: async () => program() },
    {
      pulumiCommand: await PulumiCommand.get({ root: process.env.PULUMI_ROOT || undefined }),
      workDir: process.cwd(),
      pulumiHome: join(process.cwd(), "home"),
      envVars: {
        PULUMI_BACKEND_URL: `file://${join(process.cwd(), "state")}`,
        PULUMI_CONFIG_PASSPHRASE: "test",
        ELEMENTSW_SERVER: sim.endpoint,
        ELEMENTSW_USERNAME: sim.username,
        ELEMENTSW_PASSWORD: sim.password,
        ELEMENTSW_FINGERPRINT: sim.fingerprint,
      },
    },
  );
  const driftCheck = () => stack.preview({ refresh: true, expectNoChanges: true });

  await stack.preview();
  assert.deepStrictEqual(sim.requests, []);
  await stack.up();
  await driftCheck();
  sim.admin("joe").access.push("administrator");
  sim.banner.enabled = false;
  await assert.rejects(driftCheck(), /no changes were expected/);
  await stack.up({ refresh: true });
  assert.deepStrictEqual([sim.admin("joe").access, sim.banner.enabled], [["read"], true]);
  await driftCheck();
  await stack.destroy();
  assert.deepStrictEqual([sim.admins().length, sim.banner.banner], [1, ""]);
  await sim.stop();
  console.log(`Done on Node ${process.version} with Pulumi SDK ${require("@pulumi/pulumi/package.json").version}`);
};
