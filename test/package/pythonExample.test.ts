import { join } from "node:path";
import { pythonSdkGenerator } from "../../dist/tools/pulumiCli";
import { terminalEnv } from "../support/bareCli";
import { MARK, simulator, usernames } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { cli, envOf, exec, ROOT } from "../support/processes";

const EXAMPLE = join(ROOT, "examples", "python");

// An inline program of the Automation API needs no language host.
const DRIVER = `
import json, runpy, sys
from pulumi import automation

example, operation, config = sys.argv[1:]
def program():
    runpy.run_path(example)

stack = automation.create_or_select_stack("dev", "python", program, opts=automation.LocalWorkspaceOptions(work_dir="."))
stack.set_all_config({key: automation.ConfigValue(value, "Password" in key) for key, value in json.loads(config).items()})
if operation == "check":
    stack.preview(refresh=True, expect_no_changes=True)
elif operation == "up":
    print(stack.up(refresh=True).outputs["backupId"].value)
else:
    stack.destroy()
`;

test("the Python example goes up, shows drift, is repaired and comes down, through a generated SDK", async () => {
  const sim = await simulator();
  const folder = folderWith({ "driver.py": DRIVER });
  const env = { ...(await terminalEnv()), ...envOf(sim), ELEMENTSW_SERVER: "", ELEMENTSW_FINGERPRINT: "" };
  const python = join(folder, "venv", "bin", "python");
  const sdk = join(folder, "sdk");
  expect(await cli(["install-plugin"], env)).toMatchObject({ code: 0 });
  expect(await exec(pythonSdkGenerator(), [join(ROOT, "api", "schema.json"), sdk])).toMatchObject({ code: 0 });
  expect(await exec("python3", ["-m", "venv", join(folder, "venv")])).toMatchObject({ code: 0 });
  expect(await exec(python, ["-m", "pip", "install", "-r", join(EXAMPLE, "requirements.txt"), sdk])).toMatchObject({
    code: 0,
  });

  const config = JSON.stringify({
    eastEndpoint: sim.endpoint,
    eastFingerprint: sim.fingerprint,
    backupPassword: `${MARK}-backup`,
  });
  const run = (operation) =>
    exec(python, ["driver.py", join(EXAMPLE, "__main__.py"), operation, config], { cwd: folder, env });
  expect(await run("up")).toMatchObject({ code: 0, stdout: "2\n" });
  expect(await run("check")).toMatchObject({ code: 0 });
  sim.admin("backup").access.push("administrator");
  expect(await run("check")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('it gained "administrator"'),
  });
  expect(await run("up")).toMatchObject({ code: 0 });
  expect(sim.admin("backup")).toMatchObject({
    access: ["volumes", "read"],
    password: `${MARK}-backup`,
    attributes: { owner: "storage" },
  });
  expect(await run("destroy")).toMatchObject({ code: 0 });
  expect(usernames(sim)).toEqual(["admin"]);
}, 900_000);
