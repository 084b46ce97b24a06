import { describeCli } from "../providerInProcess";
import { TerraformFolder } from "../terraformFolder";
import { apply } from "./apply";
import { parseConfiguration } from "./configuration";
import { Diagnostics } from "./diagnostics";
import { showPlan, showSummary } from "./display";
import { Plan, validate } from "./plan";
import { formatState, parseState } from "./state";

const STATE_FILE = "terraform.tfstate";

const valuesOf = (flags, name) =>
  flags.filter((flag) => flag.startsWith(`${name}=`)).map((flag) => flag.slice(name.length + 1));

/** A destroy that refreshes starts with an ordinary plan, of which it keeps only the state and the errors. */
async function planDestroy(run, state, diagnostics) {
  const first = new Plan(run, state, new Diagnostics());
  if (run.refreshes && state.size > 0) await first.planChanges();
  const plan = new Plan(run, first.state, diagnostics);
  if (first.diagnostics.hasErrors) diagnostics.list.push(...first.diagnostics.list);
  else await plan.planDestroy();
  return plan;
}

async function makePlan(run, state, diagnostics) {
  if (run.cli.command.isDestroy) return planDestroy(run, state, diagnostics);
  const plan = new Plan(run, state, diagnostics);
  await (run.onlyRefreshes ? plan.refreshOnly() : plan.planChanges());
  return plan;
}

/**
 * Drives the provider in this process as Terraform's CLI would, in milliseconds rather than seconds. It knows only the
 * commands and the configurations of the stories. `npm run test:engine` runs those under OpenTofu, which keeps it honest.
 */
export class QuickProject extends TerraformFolder {
  /** Resolves to what a process of the CLI would leave: its exit code and its output. */
  async exec([command, ...flags]) {
    const state = parseState(this.read(STATE_FILE));
    if (command === "state" && flags[0] === "rm") return this.forget(state, flags[1]);

    const run = this.describeRun(command, flags);
    const planning = new Diagnostics();
    await validate(run, planning);
    const plan = planning.hasErrors ? undefined : await makePlan(run, state, planning);
    if (planning.hasErrors) return { code: 1, stdout: planning.warnings, stderr: planning.errors };
    const shown = showPlan(plan) + planning.warnings;
    if (command === "plan") {
      return { code: flags.includes("-detailed-exitcode") && !plan.isEmpty ? 2 : 0, stdout: shown, stderr: "" };
    }

    const applying = new Diagnostics();
    await apply(plan, applying);
    this.write(formatState(plan.state), STATE_FILE);
    const stdout = `${shown}\nresources: Applying...\n${applying.warnings}`;
    if (applying.hasErrors) return { code: 1, stdout, stderr: applying.errors };
    return { code: 0, stdout: stdout + showSummary(plan), stderr: "" };
  }

  forget(state, address) {
    const code = state.delete(address) ? 0 : 1;
    this.write(formatState(state), STATE_FILE);
    return { code, stdout: "", stderr: "" };
  }

  /** What all phases of one command share. */
  describeRun(name, flags) {
    return {
      cli: describeCli([name, ...flags], this.env),
      env: this.env,
      configuration: parseConfiguration(this.read("main.tf.json")),
      variable: (variable) => this.env[`TF_VAR_${variable}`],
      refreshes: !flags.includes("-refresh=false"),
      onlyRefreshes: flags.includes("-refresh-only"),
      replace: valuesOf(flags, "-replace"),
      parallelism: Number(valuesOf(flags, "-parallelism")[0] ?? 10),
    };
  }
}
