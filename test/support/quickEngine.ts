import { DynamicHost } from "../../provider/dynamic/host";
import { sameJson } from "../../provider/util/json";
import { secretNames, unwrapSecrets } from "../../provider/util/secrets";
import { isSecret } from "./fixtures";

const PARALLEL = 8;

const copy = (value) => JSON.parse(JSON.stringify(value));

/** A dynamic provider gets plain values. */
const asInput = (value) => unwrapSecrets(copy(value));

const masked = (value) => JSON.stringify(value, (_, item) => (isSecret(item) ? "[secret]" : item));

function asResult(value) {
  const text = JSON.stringify(value, (key, item) => {
    if (item === undefined) throw new Error(`Pulumi's host cannot pass undefined, as in ${key}.`);
    return item;
  });
  return JSON.parse(text);
}

/** The input keys that the engine would name as changed. */
const differing = (a, b) =>
  Object.keys({ ...a, ...b }).filter((k) => !k.startsWith("__") && !sameJson(asInput(a)[k], asInput(b)[k]));

/** One operation: the order of calls and the handling of failures follow the real engine's. */
class Operation {
  output = "";
  changes = {};
  /** By resource, the inputs that the plan shows as changed. */
  diffs = {};
  ok = true;
  running = new Set();

  constructor(state, env, options) {
    Object.assign(this, { state, env, options });
  }

  useConfig(config) {
    if (JSON.stringify(config) === JSON.stringify(this.config)) return;
    this.config = config;
    const keys = Object.keys(config).map((name) => (name.includes(":") ? name : `element:${name}`));
    const sources = { kind: "config", get: (name) => config[name], env: this.env, keys, project: "test" };
    this.host = new DynamicHost(sources, (severity, text) => (this.output += `${severity}: ${text}\n`));
  }

  get stopped() {
    return !this.ok && !this.options.continueOnError;
  }

  async attempt(work) {
    try {
      await work();
    } catch (error) {
      this.ok = false;
      this.output += `error: ${error.message}\n${error.stack}\n`;
    }
  }

  /** Waits for a free worker, and resolves to `{ done }` once the step has started. */
  async start(work) {
    while (this.running.size >= (this.options.parallel ?? PARALLEL)) await Promise.race(this.running);
    if (this.stopped) return {};
    const done = this.attempt(work).finally(() => this.running.delete(done));
    this.running.add(done);
    return { done };
  }

  async each(resources, work) {
    for (const resource of resources) await this.start(() => work(resource));
    await Promise.all(this.running);
  }

  forget(resource) {
    this.state.splice(this.state.indexOf(resource), 1);
  }

  refresh() {
    return this.each([...this.state], async (resource) => {
      const provider = this.host.provider(resource.kind);
      const { id, props, inputs } = asResult(await provider.read(resource.id, asInput(resource.outputs)));
      if (!id) return this.forget(resource);
      await provider.diff(id, asInput(props), asInput(resource.inputs));
      Object.assign(resource, { id, inputs, outputs: props, failed: false });
    });
  }

  async remove(resource) {
    if (!this.options.dryRun && !resource.opts.retainOnDelete) {
      await this.host.provider(resource.kind).delete(resource.id, asInput(resource.outputs));
    }
    this.forget(resource);
  }

  async write(resource, call) {
    try {
      const { id, outs } = asResult(await call());
      Object.assign(resource, { id: resource.id ?? id, outputs: outs, failed: false });
    } catch (error) {
      if (error.id)
        Object.assign(resource, { id: resource.id ?? error.id, outputs: asResult(error.properties), failed: true });
      throw error;
    }
  }

  async check({ kind, args, opts }, name, olds) {
    const news = copy({
      ...args,
      __resource: name,
      __import: opts.import,
      __ignoreChanges: opts.ignoreChanges,
      __secrets: secretNames(args),
      __applying: !this.options.dryRun,
    });
    for (const key of olds ? (opts.ignoreChanges ?? []) : []) if (/^\w+$/.test(key)) news[key] = olds[key];
    const { inputs, failures } = asResult(await this.host.provider(kind).check(asInput(olds ?? {}), asInput(news)));
    if (failures.length === 0) return inputs;
    throw Object.assign(new Error(failures.map(({ reason }) => reason).join("\nerror: ")), { stack: "" });
  }

  /** Decides what becomes of one declared resource, and returns the step that does it. */
  async plan(name, declared) {
    const { kind, opts } = declared;
    const provider = this.host.provider(kind);
    const named = (wanted) => this.state.find((resource) => resource.name === wanted && !resource.replaced);
    const old = [name, ...(opts.aliases ?? []).map((alias) => alias.name)].map(named).find(Boolean);
    if (old) old.name = name;
    const forced = this.options.replace?.includes(name);
    let inputs = await this.check(declared, name, forced ? undefined : old?.inputs);
    const diff = forced
      ? { changes: true, replaces: ["id"] }
      : old && (await provider.diff(old.id, asInput(old.outputs), asInput(inputs)));

    if (old && !(diff.changes && diff.replaces.length > 0)) {
      if (!diff.changes && !old.failed) return void Object.assign(old, { inputs, opts });
      this.changes[name] = "update";
      this.diffs[name] = differing(old.inputs, inputs);
      this.output += `${name} update [diff: ${this.diffs[name]}]\n`;
      return async () => {
        const { outputs } = old;
        await this.write(old, () => provider.update(old.id, asInput(outputs), asInput(inputs))).finally(() => {
          if (old.outputs !== outputs) Object.assign(old, { inputs, opts });
        });
      };
    }

    this.changes[name] = old ? "replace" : "create";
    if (old && !forced) inputs = await this.check(declared, name);
    return async () => {
      if (old && (opts.deleteBeforeReplace ?? diff.deleteBeforeReplace)) await this.remove(old);
      const made = { name, kind, inputs, opts };
      await this.write(made, () => provider.create(asInput(inputs))).finally(() => {
        if (!made.id) return;
        this.state.push(made);
        if (old) old.replaced = true;
      });
    };
  }

  async update(program) {
    const steps = {};
    for (const [name, declared] of Object.entries(program)) {
      for (const other of declared.opts.dependsOn ?? []) await steps[other];
      let step;
      if (!this.stopped) await this.attempt(async () => (step = await this.plan(name, declared)));
      if (step && !this.options.dryRun) steps[name] = (await this.start(step)).done;
    }
    await Promise.all(this.running);

    const unwanted = this.state.filter(({ name, replaced }) => replaced || !program[name]);
    const needed = unwanted.flatMap(({ opts }) => opts.dependsOn ?? []);
    for (const last of [false, true]) {
      await this.each(
        unwanted.filter(({ name }) => needed.includes(name) === last),
        (resource) => {
          this.changes[resource.name] ??= "delete";
          return this.remove(resource);
        },
      );
    }
  }
}

/**
 * Drives the provider in this process as the engine would, in milliseconds rather than seconds. `npm run test:engine`
 * runs the same stories under the real engine, which keeps this one honest.
 */
export class QuickEngine {
  resources = [];
  config = {};
  savedConfig = {};
  env = {};

  configure(config) {
    this.config = asInput(config);
  }

  setEnv(env) {
    Object.assign(this.env, env);
  }

  async run(name, program, options) {
    const dryRun = name === "preview";
    const operation = new Operation(dryRun ? copy(this.resources) : this.resources, this.env, {
      ...options,
      dryRun,
    });
    operation.useConfig(options.runProgram ? this.config : this.savedConfig);
    if (options.refresh || name === "refresh") await operation.refresh();
    if (name === "up" || dryRun) operation.useConfig(this.config);
    if (name !== "refresh" && operation.ok) await operation.update(name === "destroy" ? {} : program);
    if (name === "up") this.savedConfig = operation.config;

    const { ok, output, changes, diffs } = operation;
    const unexpected = ok && options.expectNoChanges && Object.keys(changes).length > 0;
    return {
      ok: ok && !unexpected,
      output: output + (unexpected ? "error: no changes were expected" : ""),
      changes,
      diffs,
    };
  }

  /** The state with its secrets hidden. Unlike the real engine, this one hides only what the provider has marked. */
  stateFile() {
    return masked(
      this.resources.map(({ name, kind, id, inputs, outputs, failed }) => ({
        name,
        kind,
        id,
        inputs,
        outputs,
        failed,
      })),
    );
  }

  state() {
    return JSON.parse(this.stateFile());
  }
}
