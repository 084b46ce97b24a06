// A Node that is too old is refused before anything is done, wherever the package starts.
import { delimiter, join } from "node:path";
import { bareProject } from "../support/bareCli";
import { simulator, usernames } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { admin, APPLY, terraformProject } from "../support/hcl";
import { CLI, envOf, exec, ROOT } from "../support/processes";
import { withoutNpmVariables } from "../support/repository";
import { CLIS } from "../support/terraformProject";

jest.setTimeout(900_000);

const refusalOf = (version) =>
  `Node ${version} is too old for pulumi-netapp-element. Put Node 20.19, or 22.12 or later`;

/** The variables of a terminal whose `node` has this version. */
async function terminalWithNode(version, path = process.env.PATH) {
  const cwd = folderWith({ "package.json": "{}" });
  const installed = await exec("npm", ["install", "--prefer-offline", `node@${version}`], {
    cwd,
    env: withoutNpmVariables(),
  });
  expect(installed).toMatchObject({ code: 0 });
  return { PATH: join(cwd, "node_modules", ".bin") + delimiter + path, NODE_OPTIONS: "" };
}

// Node 18 can load the bundles, and Node 12 cannot parse them.
describe.each(["18.20.8", "12.22.12"])("under Node %s", (version) => {
  test("Terraform's plan fails, and works with a newer Node", async () => {
    const old = await terminalWithNode(version);
    for (const name of CLIS) {
      const { sim, project } = await terraformProject(name);
      const usual = project.env;
      project.env = { ...usual, ...old };
      expect((await project.expect(1, "plan", admin("joe"))).said).toContain(refusalOf(version));
      project.env = usual;
      await project.expect(0, APPLY);
      expect(usernames(sim)).toEqual(["admin", "joe"]);
    }
  });

  test("the plugin's preview fails, and works with a newer Node", async () => {
    const program = "name: test\nruntime: yaml\nresources:\n  notice:\n    type: element:LoginBanner\n";
    const files = { "Pulumi.yaml": `${program}    properties: { banner: Keep out }\n` };
    const { env, pulumi } = await bareProject(files, envOf(await simulator()));
    const usual = { ...env };
    Object.assign(env, await terminalWithNode(version, env.PATH));
    expect(await pulumi("preview", 1)).toContain(refusalOf(version));
    Object.assign(env, usual);
    await pulumi("preview");
  });
});

test("under Node 18 the command line and the dynamic host refuse too", async () => {
  const env = await terminalWithNode("18.20.8");
  expect(await exec("node", [CLI, "doctor"], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(refusalOf("18.20.8")),
  });
  const script = `const stub = {};
    require("pulumi-netapp-element/provider").attach(stub, "LoginBanner", { config: new Map() });
    stub.delete("login-banner", {}).catch((error) => console.log(error.message));`;
  expect((await exec("node", ["-e", script], { env, cwd: ROOT })).stdout).toContain(
    `so nothing was done: ${refusalOf("18.20.8")}`,
  );
});
