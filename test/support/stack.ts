import { LEAK, settingsOf, simulator } from "./fixtures";
import { HOST, IS_ALSO_RUN_QUICKLY, IS_REAL_ENGINE } from "./host";

export { HOST };

/** Picks what a story expects where Terraform's commands or its order of work differ from Pulumi's. */
export const byEngine = (pulumi, terraform) => (HOST === "terraform" ? terraform : pulumi);

function demand(condition, message, result) {
  if (!condition) throw new Error(`${message}\n\n${result.output}`);
  return result;
}

/** A stack for a test to tell a story with. Every step also checks that no password and no stack trace came out. */
class TestStack {
  program = {};
  config = {};
  /** Under Pulumi, a story leaves some previews to the quick engine, which runs it too. */
  isAlsoRunQuickly = false;

  constructor(engine) {
    this.engine = engine;
  }

  async configure(changes) {
    this.config = { ...this.config, ...changes };
    await this.engine.configure(this.config);
  }

  async run(operation, options = {}) {
    const result = await this.engine.run(operation, this.program, options);
    demand(!LEAK.test(result.output), "A password is in the output.", result);
    const state = this.engine.stateFile();
    const leak = state.search(LEAK);
    demand(leak < 0, `A password is in the state, after: ${state.slice(Math.max(0, leak - 1500), leak)}`, result);
    return demand(!/^\s+at .*:\d+:\d+/m.test(result.output), "A stack trace is in the output.", result);
  }

  async succeeds(operation, program = this.program, options = {}) {
    this.program = program;
    const result = await this.run(operation, options);
    return demand(result.ok, `${operation} failed.`, result);
  }

  /** Resolves to the output. */
  async fails(operation, program = this.program, options = {}) {
    this.program = program;
    const result = await this.run(operation, options);
    return demand(!result.ok, `${operation} should have failed.`, result).output;
  }

  /** Demands an empty plan, with and without a refresh. */
  async settled() {
    if (!this.isAlsoRunQuickly) await this.succeeds("preview", this.program, { expectNoChanges: true });
    await this.succeeds("preview", this.program, { expectNoChanges: true, refresh: true });
  }

  /** `up`, which must succeed and settle. */
  async apply(program, options) {
    const result = await this.succeeds("up", program, options);
    await this.settled();
    return result;
  }

  /** `up`, for a step that only sets the scene. */
  async given(program, options) {
    await this.succeeds("up", program, options);
    if (!this.isAlsoRunQuickly) await this.settled();
  }

  /** The nightly check, which must find drift. */
  async drift(options) {
    const result = await this.run("preview", { refresh: true, expectNoChanges: true, ...options });
    return demand(result.isDrift, "No drift was found.", result);
  }

  /** Runs `review` under a real engine. Resolves to its exit code and its output, with `HERE` and `TIME` in that. */
  async review(program = this.program, { flags = [], ...options } = {}) {
    this.program = program;
    const { code, stdout, stderr } = await this.engine.review(program, flags, options);
    demand(!LEAK.test(stdout + stderr), "A password is in the output.", { output: stdout + stderr });
    const text = stdout
      .replaceAll(this.config.endpoint, "HERE")
      .replace(/\d{4}-\d\d-\d\d[ T][\d:.]+( UTC|Z(#\d+)?)/g, "TIME");
    return { code, text, lines: text.split("\n").filter(Boolean), stderr };
  }

  repair() {
    return this.apply(this.program, { refresh: true });
  }

  destroy(options) {
    return this.succeeds("destroy", this.program, options);
  }

  resource(name) {
    return this.engine.state().find((resource) => resource.name === name);
  }
}

async function open(engine, options, config) {
  const sim = await simulator(options);
  const stack = new TestStack(engine);
  await stack.configure({ ...settingsOf(sim), ...config });
  return { sim, stack };
}

/** The real engines are loaded only where they run, because that takes a while. */
export async function realEngine(host, passphrase) {
  if (host !== "terraform") return (await import("./realEngine")).RealEngine.start(host, passphrase);
  const { TerraformEngine } = await import("./terraformEngine");
  const { TerraformProject } = await import("./terraformProject");
  return new TerraformEngine(TerraformProject.empty("tofu"));
}

/** The engine for a story on the running test's host. OpenTofu attaches to a provider in this process. */
export async function storyEngine() {
  if (!IS_REAL_ENGINE) return new (await import("./quickEngine")).QuickEngine(HOST);
  if (HOST !== "terraform") return realEngine(HOST);
  const { TerraformEngine } = await import("./terraformEngine");
  const { AttachedProject } = await import("./attachedProject");
  return new TerraformEngine(AttachedProject.empty("tofu"));
}

/** A simulator, and a stack that points at it under the real engine, with the built provider in its own process. */
export async function realStack(options = {}, config = {}, { host = HOST, passphrase } = {}) {
  return open(await realEngine(host, passphrase), options, config);
}

/** A simulator, and a stack that points at it under the story's engine. */
export async function storyStack(options = {}, config = {}) {
  const { sim, stack } = await open(await storyEngine(), options, config);
  stack.isAlsoRunQuickly = IS_ALSO_RUN_QUICKLY;
  return { sim, stack };
}
