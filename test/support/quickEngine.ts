import { randomUUID } from "node:crypto";
import { ClaimFiles } from "../../provider/hosts/claimFiles";
import { configSources } from "../../provider/hosts/pulumi/settings";
import { sameJson } from "../../provider/util/json";
import { isSecret } from "./fixtures";
import { QuickAccount, urnOf } from "./quickAccount";
import { asInput, copy, QuickDynamic, QuickPlugin } from "./quickProviders";

const PARALLEL = 8;

/** Any other name of a fixture's `provider` stands for a process of the plugin. */
const DYNAMIC = "dynamic";

const masked = (value) => JSON.stringify(value, (_, item) => (isSecret(item) ? "[secret]" : item));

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
  /** The entries in state that the program has declared. */
  kept = new Set();
  /** Those that it has not, once it has ended. */
  unwanted = [];
  address = randomUUID();
  claimFiles = [];
  /** Every provider process of the operation. */
  started = [];
  account = new QuickAccount();

  constructor(state, env, options) {
    Object.assign(this, { state, env, options });
    const urnByName = (name) => state.filter((other) => other.name === name).map(urnOf)[0];
    const resources = copy(state).map((resource) => {
      const { id, outputs, opts } = resource;
      return {
        urn: urnOf(resource),
        id,
        outputs,
        ignoreChanges: opts.ignoreChanges,
        deletedWith: urnByName(opts.deletedWith),
      };
    });
    this.exported = { deployment: { resources } };
  }

  useConfig(config) {
    if (JSON.stringify(config) === JSON.stringify(this.config)) return;
    this.config = config;
    this.providers = {};
  }

  providerOf({ provider: name }) {
    return (this.providers[name] ??= this.startProvider(name));
  }

  startProvider(name) {
    const { config } = this;
    const keys = Object.keys(config).map((key) => (key.includes(":") ? key : `element:${key}`));
    const sources = configSources({ get: (key) => config[key], env: this.env, keys, project: "test" });
    const log = (severity, text) => (this.output += `${severity}: ${text}\n`);
    const files = new ClaimFiles(this.address, (text) => log("warning", text), {
      parent: this.env.TMPDIR,
    });
    this.claimFiles.push(files);
    const provider = new (name === DYNAMIC ? QuickDynamic : QuickPlugin)(sources, log, {
      claimExchange: files,
      journal: this.options.isReviewed ? this.account.record : undefined,
      exportStack: async () => (this.env.PATH === "" ? undefined : this.exported),
    });
    this.started.push(provider);
    return provider;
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
      const provider = this.providerOf(resource);
      await this.step("refresh", resource);
      const live = await provider.read(resource);
      if (!live.id) return this.forget(resource);
      await provider.diff(resource, live, resource.inputs);
      Object.assign(resource, live, { failed: false });
    });
  }

  step(op, old, next, work) {
    return this.account.step(op, old, next, this.options.dryRun, work);
  }

  async remove(resource, isReplaced = resource.replaced) {
    const { retainOnDelete, deletedWith } = resource.opts;
    const stays = retainOnDelete || this.unwanted.some(({ name }) => name === deletedWith);
    const work = () => (stays ? undefined : this.providerOf(resource).delete(resource));
    await this.step(isReplaced ? "delete-replaced" : "delete", resource, undefined, work);
    this.forget(resource);
  }

  async write(resource, call) {
    const store = ({ id, outputs }, failed) => Object.assign(resource, { id: resource.id ?? id, outputs, failed });
    try {
      store(await call, false);
    } catch (error) {
      if (error.partial) store(error.partial, true);
      throw error;
    }
  }

  async check(declared, olds) {
    const provider = this.providerOf(declared);
    const news = provider.registration(declared, this.options.dryRun);
    for (const key of olds ? (declared.opts.ignoreChanges ?? []) : []) if (/^\w+$/.test(key)) news[key] = olds[key];
    const { inputs, failures } = await provider.check(declared, olds ?? {}, news);
    if (failures.length === 0) return inputs;
    throw Object.assign(new Error(failures.map(({ reason }) => reason).join("\nerror: ")), { stack: "" });
  }

  /** The entry in state that a declaration continues. The hosts' types differ, so only an alias leads across them. */
  findOld({ name, provider, opts }) {
    const isSameHost = (other) => (other.provider === DYNAMIC) === (provider === DYNAMIC);
    const matches = (alias) => (other) =>
      other.name === alias.name && !other.replaced && (alias.type !== undefined || isSameHost(other));
    return [{ name }, ...(opts.aliases ?? [])].map((alias) => this.state.find(matches(alias))).find(Boolean);
  }

  /** The engine imports for the plugin whenever the option differs from the one in state, and replaces that entry. */
  async importIfAsked(declared, old) {
    const { name, kind, provider, opts } = declared;
    if (provider === DYNAMIC || !opts.import || opts.import === (old && (old.opts.import ?? old.id))) return old;
    const found = await this.providerOf(declared).read({ name, kind, id: opts.import });
    this.changes[name] = "import";
    this.output += `${name}: 1 imported\n`;
    this.state.push({ name, kind, provider, opts, ...found });
    if (old) old.replaced = true;
    return this.state.at(-1);
  }

  /** The plugin leaves it to the engine's display to say what an import changes. */
  showUpdate(name, olds, properties) {
    const added = properties.filter((key) => !(key in olds));
    const changed = properties.filter((key) => key in olds).sort();
    const signs = [...added.map((key) => `+${key}`), ...changed.map((key) => `~${key}`)];
    this.output += `${name} updated [diff: ${signs.join("")}]\n`;
    if (this.options.diff) for (const key of changed) this.output += `${key} was ${masked(olds[key])}\n`;
  }

  /** Decides what becomes of one declared resource, and returns the step that does it. */
  async plan(declared) {
    const { name, kind, opts } = declared;
    const provider = this.providerOf(declared);
    const old = await this.importIfAsked(declared, this.findOld(declared));
    this.kept.add(old);
    const forced = this.options.replace?.includes(name);
    let inputs = await this.check(declared, forced ? undefined : old?.inputs);
    const diff = forced ? { changes: true, replaces: ["id"] } : old && (await provider.diff(declared, old, inputs));

    if (old && !(diff.changes && diff.replaces.length > 0)) {
      const next = { name, inputs, opts, provider: declared.provider };
      if (!diff.changes && !old.failed) {
        await this.step("same", old, { ...old, ...next });
        return void Object.assign(old, next);
      }
      this.changes[name] ??= "update";
      this.diffs[name] = diff.shown ?? differing(old.inputs, inputs);
      if (this.changes[name] === "import") this.showUpdate(name, old.inputs, diff.shown);
      const { outputs } = old;
      const update = () =>
        this.write(old, provider.update(declared, old, inputs)).finally(() => {
          if (old.outputs !== outputs) Object.assign(old, next);
        });
      return () => this.step("update", old, { ...old, ...next }, update);
    }

    this.changes[name] = old ? "replace" : "create";
    if (old && !forced) inputs = await this.check(declared);
    const made = { name, kind, provider: declared.provider, inputs, opts };
    const create = () =>
      this.write(made, provider.create(declared, inputs)).finally(() => {
        if (!made.id) return;
        this.state.push(made);
        this.kept.add(made);
        if (old) old.replaced = true;
      });
    return async () => {
      if (old && (opts.deleteBeforeReplace ?? diff.deleteBeforeReplace)) await this.remove(old, true);
      await this.step(old ? "create-replacement" : "create", old, made, create);
      if (old) old.replaced = true;
    };
  }

  async update(program) {
    this.account.startProgram(this.options.dryRun);
    const [steps, failed] = [{}, new Set()];
    for (const [name, fixture] of Object.entries(program)) {
      const declared = { name, provider: this.options.host, ...fixture };
      const { dependsOn = [] } = declared.opts;
      for (const other of dependsOn) await steps[other];
      // The provider never sees a resource whose dependency has failed.
      this.kept.add(this.findOld(declared));
      if (this.stopped || dependsOn.some((other) => failed.has(other))) {
        failed.add(name);
        continue;
      }
      const noting = (work) => () =>
        work().catch((error) => {
          failed.add(name);
          throw error;
        });
      let step;
      await this.attempt(noting(async () => (step = await this.plan(declared))));
      if (step) steps[name] = (await this.start(noting(step))).done;
    }
    await Promise.all(this.running);

    const unwanted = this.state.filter((resource) => resource.replaced || !this.kept.has(resource));
    this.unwanted = unwanted;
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

  /** `host` serves each fixture that names no `provider`. */
  constructor(host = DYNAMIC) {
    this.host = host;
  }

  configure(config) {
    this.config = asInput(config);
  }

  breakExport() {
    this.setEnv({ PATH: "" });
  }

  setEnv(env) {
    Object.assign(this.env, env);
  }

  async run(name, program, options) {
    const dryRun = name === "preview";
    const operation = new Operation(dryRun ? copy(this.resources) : this.resources, this.env, {
      ...options,
      dryRun,
      host: this.host,
    });
    operation.useConfig(options.runProgram ? this.config : this.savedConfig);
    if (options.refresh || name === "refresh") await operation.refresh();
    if (name === "up" || dryRun) operation.useConfig(this.config);
    if (name !== "refresh" && operation.ok) await operation.update(name === "destroy" ? {} : program);
    for (const provider of operation.started) provider.host.operation.end();
    for (const files of operation.claimFiles) files.close();
    if (name === "up") this.savedConfig = operation.config;

    const { ok, output, changes, diffs, account, exported } = operation;
    account.end(ok);
    const isDrift = ok && options.expectNoChanges === true && Object.keys(changes).length > 0;
    const result = { ok: ok && !isDrift, isDrift, output, changes, diffs };
    return options.isReviewed ? { ...result, account, exported } : result;
  }

  forget(name) {
    this.resources = this.resources.filter((resource) => resource.name !== name);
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
