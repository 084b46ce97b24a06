import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchStack } from "../../dist/tools/scratchStack";
import { inTerminal } from "../../dist/tools/servedProgram";
import { passphraseSecrets } from "../../dist/tools/stackConfig";
import { afterTest } from "./cleanUp";
import { keyServiceSecrets } from "./keyService";
import { CLI, exec, QUICK_START } from "./processes";
import { declare, typeOf } from "./programs";

// The engine encrypts a secret anew each time that it saves.
const withoutCiphertext = (_, value) => (value?.ciphertext ? "[secret]" : value);

/** By resource, the properties that the engine's display of a plan names as changed. */
function diffsIn(output) {
  const rows = [...output.matchAll(/ (\S+) update \[diff: ([^\]]+)\]/g)];
  return Object.fromEntries(rows.map(([, name, properties]) => [name, properties.match(/\w+/g)]));
}

/** Runs programs under the Pulumi CLI, with the built package. A program is a function or an object of fixtures. */
export class RealEngine {
  static async start(host, passphrase) {
    const secrets = passphrase ? passphraseSecrets(passphrase) : await keyServiceSecrets();
    const engine = Object.assign(new RealEngine(), { host });
    Object.assign(engine, await scratchStack("test", () => declare(engine.program, engine.host), secrets));
    afterTest(engine.remove);
    engine.setEnv(QUICK_START);
    return engine;
  }

  /** Keys are those under `element:`, unless they have a namespace. */
  configure(config) {
    const given = Object.entries(config).filter(([, value]) => value !== undefined);
    const entries = given.map(([name, value]) => [
      name.includes(":") ? name : `element:${name}`,
      {
        value: typeof value === "object" ? JSON.stringify(value) : `${value}`,
        secret: /password|clusters/i.test(name),
      },
    ]);
    this.writeConfig(Object.fromEntries(entries));
  }

  setEnv(env) {
    Object.assign(this.stack.workspace.envVars, env);
  }

  /** Makes `pulumi stack export` ask for an earlier version of the state, which a local backend refuses. */
  breakExport() {
    this.setEnv({ PULUMI_OPTION_VERSION: "1" });
  }

  async run(operation, program, { replace, target, ...options }) {
    this.program = program;
    let output = "";
    const changes = {};
    const collect = (text) => (output += text);
    const urn = (name) =>
      name.startsWith("urn:") ? name : `urn:pulumi:dev::test::${typeOf(program[name].kind, this.host)}::${name}`;
    try {
      await this.stack[operation]({
        ...options,
        replace: replace?.map(urn),
        target: target?.map(urn),
        color: "never",
        onOutput: collect,
        onError: collect,
        onEvent({ resourcePreEvent }) {
          const { op, type, urn } = resourcePreEvent?.metadata ?? {};
          const counts =
            ["create", "update", "replace", "delete", "import"].includes(op) && /(^|\/)element:/.test(type);
          if (counts) changes[urn.split("::").at(-1)] = op;
        },
      });
      return { ok: true, isDrift: false, output, changes, diffs: diffsIn(output) };
    } catch (error) {
      if (!error.commandResult) throw error;
      const { exitCode } = error.commandResult.err ?? {};
      return { ok: false, isDrift: exitCode === 7, output, changes, diffs: diffsIn(output), exitCode };
    }
  }

  /** Runs `review` on a preview, unless an option asks for the drift check, an apply, a repair or a text for the shell. */
  review(program, flags, { check, apply, repair, script, more = [] }) {
    this.program = program;
    const refresh = check || repair ? ["--refresh", "--run-program"] : [];
    const preview = ["preview", ...refresh, ...(check ? ["--expect-no-changes"] : [])];
    const up = ["up", "--yes", "--continue-on-error", ...refresh];
    const command = script ? ["sh", "-c", script] : ["pulumi", ...(apply || repair ? up : preview), ...more];
    return inTerminal(this.stack, (terminal) =>
      exec(process.execPath, [CLI, "review", ...flags, "--", ...command], terminal),
    );
  }

  inTerminal(program, work) {
    this.program = program;
    return inTerminal(this.stack, work);
  }

  /** Runs `pulumi up` as it is typed in a terminal. Unlike the Automation API's, this one previews first. */
  upWithPreview(program) {
    this.program = program;
    return inTerminal(this.stack, (terminal) => exec("pulumi", ["up", "--yes"], terminal));
  }

  /** Takes a resource out of state, and leaves its object alone. */
  async forget(name) {
    const { urn } = this.state().find((resource) => resource.name === name);
    await this.stack.workspace.runPulumiCmd(["state", "delete", urn, "--yes", "--stack", "dev"]);
  }

  /** The state as it lies on disk. */
  stateFile() {
    return readFileSync(join(this.folder, "state", ".pulumi", "stacks", "test", "dev.json"), "utf8");
  }

  /** The state as `pulumi stack export` gives it, with its secrets encrypted, less the paths of source files. */
  async exportState() {
    const { stdout } = await this.stack.workspace.runPulumiCmd(["stack", "export", "--stack", "dev"]);
    return JSON.parse(stdout, (key, value) => (key === "sourcePosition" || key === "stackTrace" ? undefined : value));
  }

  /** Kills the CLI that holds the stack's lock, and its provider, as a cancelled pipeline does. */
  kill() {
    const locks = join(this.folder, "state", ".pulumi", "locks");
    const lock = readdirSync(locks, { recursive: true }).find((name) => name.endsWith(".json"));
    const table = execFileSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" });
    const processes = [...table.matchAll(/(\d+) +(\d+)/g)].map((row) => row.slice(1).map(Number));
    const tree = (root) => [root, ...processes.flatMap(([pid, parent]) => (parent === root ? tree(pid) : []))];
    for (const pid of tree(JSON.parse(readFileSync(join(locks, lock), "utf8")).pid)) process.kill(pid, "SIGKILL");
  }

  state() {
    const { resources = [] } = JSON.parse(this.stateFile(), withoutCiphertext).checkpoint.latest ?? {};
    return resources.map((resource) => ({ ...resource, name: resource.urn.split("::").at(-1) }));
  }
}
