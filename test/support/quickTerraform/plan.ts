// The phases before an apply. They change nothing but their own copy of the state.
import { evaluate, unknownVariable } from "./configuration";
import { checkPlan, checkStorable } from "./consistency";
import { CliError } from "./diagnostics";
import { schemaOf, withProvider } from "./provider";
import { isSame } from "./values";
import { walk } from "./walk";

export const ABSENT = { row: null };

export function validate(run, diagnostics) {
  const { settings, resources } = run.configuration;
  return withProvider(run, diagnostics, async (provider) => {
    await diagnostics.attempt(undefined, () =>
      provider.sendSettings("ValidateProviderConfig", settings, unknownVariable),
    );
    for (const { address, args } of resources) {
      await diagnostics.attempt(address, () =>
        provider.validate(address, evaluate(args, schemaOf(address), unknownVariable)),
      );
    }
  });
}

/** Plans one resource of the configuration, in a plan or again in an apply. */
export async function planResource(run, provider, { address, args, ignored }, prior, isForced = false) {
  const declared = evaluate(args, schemaOf(address), run.variable);
  await provider.validate(address, declared);

  /** `first` is the plan that has turned out to need a replacement. */
  async function planCreate(action, first) {
    const planned = first
      ? await provider.planReplacement(address, { row: null, private: first.private }, declared)
      : await provider.plan(address, ABSENT, declared);
    checkPlan(address, null, declared, planned.row);
    return { address, action, prior, planned, config: declared };
  }
  if (prior.row === null) return planCreate("create");
  if (prior.isTainted) return planCreate("replace");

  const config = { ...declared, ...Object.fromEntries(ignored.map((name) => [name, prior.row[name]])) };
  const planned = await provider.plan(address, prior, config);
  checkPlan(address, prior.row, config, planned.row);
  const mustReplace = planned.replaces.some((name) => !isSame(planned.row[name], prior.row[name]));
  if (isForced || mustReplace) return planCreate("replace", planned);
  return { address, action: isSame(planned.row, prior.row) ? "none" : "update", prior, planned, config };
}

function refuseIfProtected(resource) {
  if (!resource?.preventsDestroy) return;
  throw new CliError("Instance cannot be destroyed", `${resource.address} has lifecycle.prevent_destroy set.`);
}

/** A plan that is being made. `state` is a map of instances by address, with the moves, imports and refreshes so far. */
export class Plan {
  changes = [];
  moved = [];
  imported = [];

  constructor(run, state, diagnostics) {
    Object.assign(this, { run, state: new Map(state), diagnostics });
    for (const { from, to } of run.configuration.moved) {
      if (!this.state.has(from) || this.state.has(to)) continue;
      this.state.set(to, this.state.get(from));
      this.state.delete(from);
      this.moved.push({ from, to });
    }
  }

  get isEmpty() {
    return this.moved.length + this.imported.length === 0 && this.changes.every(({ action }) => action === "none");
  }

  /** The ordinary plan, which brings the cluster to the configuration. */
  planChanges() {
    return this.visitAll(async (provider, address, resource) => {
      if (resource?.importId !== undefined && !this.state.has(address)) await this.import(provider, resource);
      else if (this.run.refreshes) await this.refresh(provider, address);
      if (!resource) return this.planDelete(provider, address);

      const prior = this.state.get(address) ?? ABSENT;
      const change = await planResource(this.run, provider, resource, prior, this.run.replace.includes(address));
      if (change.action === "replace") refuseIfProtected(resource);
      if (prior.row !== null) this.state.set(address, { ...prior, dependencies: resource.dependencies });
      this.changes.push(change);
    });
  }

  refreshOnly() {
    return this.visitAll((provider, address) => this.refresh(provider, address));
  }

  planDestroy() {
    return this.visitAll((provider, address, resource) => this.planDelete(provider, address, resource));
  }

  /** Visits each resource of the configuration after its dependencies, and each one that only the state has. */
  visitAll(visit) {
    const { run, diagnostics } = this;
    const { settings, resources } = run.configuration;
    return withProvider(run, diagnostics, async (provider) => {
      const addresses = new Set([...resources.map(({ address }) => address), ...this.state.keys()]);
      const steps = [...addresses].map((address) => {
        const resource = resources.find((each) => each.address === address);
        return { address, resource, run: () => diagnostics.attempt(address, () => visit(provider, address, resource)) };
      });
      for (const step of steps)
        step.after = steps.filter(({ address }) => step.resource?.dependencies.includes(address));
      if (await provider.configure(settings, run.variable)) await walk(steps, run.parallelism);
    });
  }

  async import(provider, { address, importId }) {
    this.state.set(address, await provider.import(address, importId));
    await this.refresh(provider, address);
    if (!this.state.has(address)) throw new CliError("Cannot import non-existent remote object");
    this.imported.push(address);
  }

  async refresh(provider, address) {
    const prior = this.state.get(address);
    if (!prior) return;
    const live = await provider.read(address, prior);
    if (live.row === null) {
      this.state.delete(address);
      return;
    }
    checkStorable(address, live.row);
    this.state.set(address, { ...prior, ...live });
  }

  async planDelete(provider, address, resource) {
    const prior = this.state.get(address);
    if (!prior) return;
    const planned = await provider.plan(address, prior, null);
    refuseIfProtected(resource);
    this.changes.push({ address, action: "delete", prior, planned });
  }
}
