import { delimiter, dirname } from "node:path";
import { pulumiCliWithYaml } from "../../dist/tools/pulumiCli";
import { isolatedEnv } from "../../dist/tools/scratchStack";
import { MARK } from "./fixtures";
import { folderWith } from "./folder";
import { cli, exec, QUICK_START } from "./processes";

/** The environment of a terminal that has the Pulumi CLI, and a Pulumi home and backend of its own. */
export async function terminalEnv() {
  const { command } = await pulumiCliWithYaml();
  return { ...isolatedEnv(folderWith()), PATH: `${dirname(command)}${delimiter}${process.env.PATH}` };
}

/** A project with a stack and the installed plugin. `pulumi(line)` runs the CLI there, and demands its exit code. */
export async function bareProject(files, settings) {
  const folder = folderWith(files);
  const env = { ...(await terminalEnv()), ...QUICK_START, ...settings };
  async function pulumi(line, expectedCode = 0) {
    const { code, stdout, stderr } = await exec("pulumi", [...line.split(" "), "--non-interactive"], {
      cwd: folder,
      env,
    });
    const output = stdout + stderr;
    if (code !== expectedCode) throw new Error(`pulumi ${line} exited with ${code}:\n${output}`);
    expect(output).not.toContain(MARK);
    return output;
  }
  expect(await cli(["install-plugin"], env)).toMatchObject({ code: 0 });
  await pulumi("stack init dev");
  return { folder, env, pulumi };
}
