// Jest takes a program's unhandled rejection for its own failure. So a program that is to fail runs in a process of its own.
import { inTerminal } from "../../dist/tools/servedProgram";
import { LEAK } from "./fixtures";
import { exec, ROOT } from "./processes";

const scriptFor = (source) => `
  const pulumi = require("@pulumi/pulumi");
  const element = require("pulumi-netapp-element");
  const { whileServed } = require(${JSON.stringify(`${ROOT}/dist/tools/servedProgram`)});
  const up = (env) =>
    new Promise((resolve) => {
      const options = { env: { ...process.env, ...env }, stdio: "inherit" };
      require("node:child_process").spawn("pulumi", ["up", "--yes", "--skip-preview"], options).on("close", resolve);
    });
  whileServed(async () => { ${source} }, up).then((code) => process.exit(code));`;

/** Runs `up` on an inline program, whose source may use `pulumi` and `element`. Resolves to the exit code and the output. */
export async function upSeparately({ engine }, source) {
  const { code, stdout, stderr } = await inTerminal(engine.stack, (terminal) =>
    exec(process.execPath, ["-e", scriptFor(source)], terminal),
  );
  const output = stdout + stderr;
  expect(output + engine.stateFile()).not.toMatch(LEAK);
  return { code, output };
}

/** The source that declares a fixture. `args` and `opts` are the source of further members. */
export const sourceOf = (name, fixture, { args = "", opts = "" } = {}) =>
  `new element.${fixture.kind}("${name}", { ...${JSON.stringify(fixture.args)}, ${args} }, { ${opts} });`;
