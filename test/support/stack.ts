import { LEAK, settingsOf, simulator } from "./fixtures";
import { QuickEngine } from "./quickEngine";
import { TerraformEngine } from "./terraformEngine";

/** Which host serves the resources of the running test: "dynamic", "plugin" or "terraform". */
export const HOST = globalThis.TEST_HOST ?? "dynamic";

/** Picks what a story expects where Terraform's commands or its order of work differ from Pulumi's. */
export const byEngine = (pulumi, terraform) => (HOST === "terraform" ? terraform : pulumi);

const nothing = () => undefined;

/** For a story about something that Terraform does not have. test/engine/terraform has what stands in its place. */
export const pulumiTest = byEngine(test, Object.assign(nothing, { each: () => nothing }));

function demand(condition, message, result) {
  if (!condition) throw new Error(`${message}\n\n${result.output}`);
  return result;
}

/** A stack for a test to tell a story with. Every step also checks that no password and no stack trace came out. */
class TestStack {
  program = {};
  config = {};
  /** Under the real engine, a story leaves some previews to the quick engine, which runs it too. */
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

/** A simulator, and a stack that points at it under the real engine. */
export async function realStack(options = {}, config = {}, { host = HOST, passphrase } = {}) {
  if (host === "terraform") {
    const { TerraformProject } = await import("./terraformProject");
    return open(new TerraformEngine(await TerraformProject.start("tofu")), options, config);
  }
  const { RealEngine } = await import("./realEngine");
  return open(await RealEngine.start(host, passphrase), options, config);
}

/** The same under the quick engine. In `npm run test:engine` it is the real engine, with the host that the story is given to. */
export async function storyStack(options = {}, config = {}) {
  if (!globalThis.TEST_HOST) return open(new QuickEngine(), options, config);
  const { sim, stack } = await realStack(options, config);
  stack.isAlsoRunQuickly = true;
  return { sim, stack };
}
