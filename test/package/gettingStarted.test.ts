import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { programFile } from "../../dist/tools/programFile";
import { whileServed } from "../../dist/tools/servedProgram";
import { stripVTControlCharacters } from "node:util";
import { version } from "../../package.json";
import { terminalEnv } from "../support/bareCli";
import { afterTest } from "../support/cleanUp";
import { MARK } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { blocksIn, commandsIn } from "../support/manual";
import { exec, ROOT, simulateCommand } from "../support/processes";
import { registeredBy } from "../support/programRunner";
import { withoutNpmVariables } from "../support/repository";

jest.setTimeout(900_000);

const PAGE = "getting-started.md";

async function type(commands, cwd, env, expectedCode = 0) {
  const { code, stdout } = await exec("sh", ["-ec", `exec 2>&1\n${commands}`], { cwd, env });
  if (code !== expectedCode) throw new Error(`${commands}ended with ${code}:\n${stdout}`);
  return stdout;
}

/** Runs a command on a terminal, as a reader who has no passphrase in the environment and types each secret. */
async function typeOnTerminal(command, cwd, terminal) {
  const passphrase = terminal.PULUMI_CONFIG_PASSPHRASE;
  // Pulumi asks nothing where it finds the variables of a CI service.
  const env = { ...process.env, ...terminal, TERM: "screen", PULUMI_DISABLE_CI_DETECTION: "true" };
  delete env.PULUMI_CONFIG_PASSPHRASE;
  const child = spawn(
    "script",
    ["--quiet", "--return", "--command", `stty cols 200 rows 50; ${command}`, "/dev/null"],
    { cwd, env },
  );
  afterTest(() => child.kill());
  // A prompt is drawn several times, and gets one answer.
  const answers = new Map([
    ["to protect config/secrets:", passphrase],
    ["to confirm:", passphrase],
    ["to remember):", passphrase],
    ["value:", MARK],
  ]);
  let output = "";
  child.stdout.on("data", (data) => {
    output += data;
    for (const [prompt, answer] of answers) {
      if (output.includes(prompt) && answers.delete(prompt)) child.stdin.write(`${answer}\r`);
    }
  });
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`${command} ended with ${code}:\n${output}`);
  return stripVTControlCharacters(output);
}

const fromThisClone = (commands) => commands.replace("/path/to/pulumi-netapp-element", ROOT);

/** Follows a page's first commands, and saves its program. */
async function makeProject(page, language, file) {
  const parent = folderWith();
  const env = { ...withoutNpmVariables(), ...(await terminalEnv()) };
  await type(fromThisClone(commandsIn(page)[0]), parent, env);
  const folder = join(parent, "storage");
  writeFileSync(join(folder, file), blocksIn(page, language)[0]);
  return { folder, env };
}

/** Follows the page from its step 2 on. Resolves to the output of the check that fails. */
async function applyCheckAndRepair(folder, terminal) {
  const [, simulate, makeStack, apply, change, check, repair] = commandsIn(PAGE);
  expect(simulate).toBe("npx pulumi-netapp-element simulate\n");
  const env = { ...terminal, ...(await simulateCommand()).env, PULUMI_BACKEND_URL: undefined };
  // `pulumi login --local` would put the state into the developer's home folder.
  const commands = makeStack.replace("--local", terminal.PULUMI_BACKEND_URL) + apply;
  let setUp = "";
  for (const command of commands.trim().split("\n")) setUp += await typeOnTerminal(command, folder, env);
  expect(setUp).toMatch(/ok +login.*Enter your passphrase.*3 to create.*3 created/s);
  expect(setUp).not.toContain("warning:");
  await type(change, folder, env);
  const drift = await type(check, folder, env, 7);
  expect(await type(repair, folder, env)).toMatch(/1 updated.*3 unchanged/s);
  return drift;
}

const withoutPlaceAndTime = (text) => text.replace(/\d{4}-\d\d-\d\d \d\d:\d\d|\d+(\.\d+){3}(:\d+)?/g, "");

test("the getting-started page works from an empty folder", async () => {
  const { folder, env } = await makeProject(PAGE, "ts", "index.ts");
  // The tests' Pulumi CLI may have no language host for Node. So the project's own runner loads the program once, and
  // the CLI's commands get it served from this process.
  const runner = join(folder, "node_modules", "@pulumi", "pulumi", "cmd", "run");
  expect(await registeredBy(folder, ["joePassword"], runner)).toHaveLength(2);
  const program = programFile(join(folder, "index.ts"), createRequire(__filename));
  const drift = await whileServed(program, (served) => applyCheckAndRepair(folder, { ...env, ...served }));
  for (const line of blocksIn(PAGE, "text")[0].split("\n"))
    expect(withoutPlaceAndTime(drift)).toContain(withoutPlaceAndTime(line));
});

test("the page on YAML leads into the same steps", async () => {
  const { folder, env } = await makeProject("yaml.md", "yaml", "Pulumi.yaml");
  expect(await applyCheckAndRepair(folder, env)).toMatch(/it gained "administrator".* By "backup"/);
});

const installCommandsOf = (page) => /^npm pack .*\nnpm install .*/m.exec(readFileSync(join(ROOT, page), "utf8"))[0];

test("each install command of the manual works under npm 12, which refuses git dependencies", async () => {
  const tools = folderWith({ "package.json": "{}" });
  await type("npm install node@24 npm@12", tools, withoutNpmVariables());
  const terminal = await terminalEnv();
  const PATH = join(tools, "node_modules", ".bin") + delimiter + terminal.PATH;
  const env = { ...withoutNpmVariables(), ...terminal, PATH };
  const copyOfExample = folderWith();
  cpSync(join(ROOT, "examples", "gitops", "package.json"), join(copyOfExample, "package.json"));

  for (const [commands, folder] of [
    [commandsIn(PAGE)[0], folderWith()],
    [installCommandsOf("README.md"), folderWith({ "package.json": "{}" })],
    [installCommandsOf("examples/README.md"), copyOfExample],
  ]) {
    const versions = 'echo "npm $(npm --version 2>/dev/null), $(node_modules/.bin/pulumi-netapp-element --version)"';
    expect(await type(`${fromThisClone(commands)}\n${versions}`, folder, env)).toMatch(
      new RegExp(`^npm 12\\.\\S+, ${version}$`, "m"),
    );
  }
});
