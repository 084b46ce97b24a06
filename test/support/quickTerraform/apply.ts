// Carries out a plan. The provider's process hears only of the resources that change.
import { checkResult, checkSecondPlan, checkStorable } from "./consistency";
import { CliError, Stopped } from "./diagnostics";
import { ABSENT, planResource } from "./plan";
import { withProvider } from "./provider";
import { walk } from "./walk";

/** The delete of a replacement gets the private bytes that were planned for its create. */
async function remove({ state }, provider, { address, prior, planned }) {
  const { hasFailed } = await provider.apply(address, prior, { row: null, private: planned.private }, null);
  if (hasFailed) throw new Stopped();
  state.delete(address);
}

async function write({ run, state }, provider, first) {
  const { address } = first;
  const resource = run.configuration.resources.find((each) => each.address === address);
  const prior = state.get(address) ?? ABSENT;
  const { action, planned, config } = await planResource(run, provider, resource, prior);
  if (action === "replace") throw new CliError("Provider produced inconsistent final plan", "It became a replacement.");
  checkSecondPlan(address, first.planned.row, planned.row);
  if (action === "none") return;

  const { hasFailed, ...result } = await provider.apply(address, prior, planned, config);
  if (!hasFailed) checkResult(address, planned.row, result.row);
  // After an error with no result, the state keeps what it had.
  if (result.row !== null) {
    checkStorable(address, result.row);
    state.set(address, { ...result, dependencies: resource.dependencies, isTainted: hasFailed && action === "create" });
  }
  if (hasFailed) throw new Stopped();
}

/**
 * A write follows the writes of its dependencies. A delete comes before any change to what it depended on, and before the
 * write of whatever depends on it. Nothing else holds a delete back.
 */
function order(deletes, writes, resources) {
  const at = (steps, addresses) => steps.filter(({ address }) => addresses.includes(address));
  const deletesOfDependents = (address) => deletes.filter(({ prior }) => prior.dependencies?.includes(address));
  for (const step of deletes) step.after = deletesOfDependents(step.address);
  for (const step of writes) {
    const { dependencies } = resources.find(({ address }) => address === step.address);
    step.after = [
      ...at(writes, dependencies),
      ...at(deletes, [step.address, ...dependencies]),
      ...deletesOfDependents(step.address),
    ];
  }
  return [...deletes, ...writes];
}

/** Changes `plan.state` as it goes. */
export function apply(plan, diagnostics) {
  const { configuration, variable, parallelism } = plan.run;
  return withProvider(plan.run, diagnostics, async (provider) => {
    const stepsFor = (actions, work) =>
      plan.changes
        .filter(({ action }) => actions.includes(action))
        .map((change) => ({
          ...change,
          run: () => diagnostics.attempt(change.address, () => work(plan, provider, change)),
        }));
    const deletes = stepsFor(["delete", "replace"], remove);
    const writes = stepsFor(["create", "update", "replace"], write);
    const steps = order(deletes, writes, configuration.resources);
    if (steps.length > 0 && (await provider.configure(configuration.settings, variable)))
      await walk(steps, parallelism);
  });
}
