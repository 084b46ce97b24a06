// Terraform lists a run's steps only as the JSON of a saved plan. So a plan is made to save itself, and an apply that has no
// saved plan is preceded by a plan with the same flags. The apply itself runs as it was typed.
import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Outcome } from "../../../provider/cluster/change";
import { appenderTo, JOURNAL_VARIABLE, RUN_VARIABLE } from "../../../provider/hosts/journalFile";
import { type CliCommand, parseCommand } from "../../../provider/hosts/terraform/guard/cliCommand";
import { omit, tryParseJson } from "../../../provider/util/json";
import { type ChildOptions, type Ended, runChild } from "../child";
import { terraformErrorsIn } from "../errors";
import { type Entry, type ExitEntry, ofType, readJournal } from "../journal";
import type { PlanJson } from "./planJson";
import { sensitiveRows, sensitiveSettings } from "./sensitive";
import { stepsIn } from "./steps";

const FOUND_CHANGES = 2;
const APPROVAL = /(?<!\S)--?auto-approve(=\S*)?(?!\S)/g;

class CliRun {
  readonly id = randomUUID();
  readonly command: CliCommand;
  private readonly journalPath: string;
  /** A plan's file may hold secrets. This one is in the review's own folder. */
  private readonly ownFile: string;
  private wasSignalled = false;

  /** `cli` is the program with the flags that come before the command, such as -chdir. */
  constructor(
    private readonly cli: string[],
    private readonly name: string,
    private readonly args: string[],
    private readonly options: ChildOptions,
  ) {
    this.command = parseCommand([name, ...args], options.env);
    this.journalPath = options.env[JOURNAL_VARIABLE] ?? "";
    this.ownFile = join(dirname(this.journalPath), `${this.id}.tfplan`);
  }

  async plan(): Promise<number> {
    const { outFile } = this.command;
    // Without that variable, the CLI would advise the user to apply the review's file.
    const ended = await (outFile === undefined
      ? this.runAsTyped([`-out=${this.ownFile}`], { TF_IN_AUTOMATION: "1" })
      : this.runAsTyped());
    const plan = this.isClean(ended) ? { resource_changes: [] } : await this.show(outFile ?? this.ownFile);
    // A plan that fails early leaves the file of an earlier run in its place.
    const isStale = typeof plan === "object" && this.hasFailed(ended) && !plan.errored;
    return this.finish(ended, isStale ? "" : plan);
  }

  async apply(): Promise<number> {
    const { savedPlan } = this.command;
    const ahead = savedPlan === undefined ? await this.planAhead() : undefined;
    const plan = await this.show(savedPlan ?? this.ownFile);
    // Whoever has cancelled the review wants no apply.
    if (this.wasSignalled) return 1;
    const ended = await this.runAsTyped();
    return this.finish(ended, ahead && ahead.code !== 0 && ended.code === 0 ? reasonsIn(ahead) : plan);
  }

  private runAsTyped(flags: string[] = [], variables: NodeJS.ProcessEnv = {}): Promise<Ended> {
    const env = { ...this.options.env, ...variables, [RUN_VARIABLE]: this.id };
    return runChild([...this.cli, this.name, ...flags, ...this.args], { ...this.options, env });
  }

  private async runQuietly(args: string[], variables: NodeJS.ProcessEnv = {}): Promise<Ended> {
    const env = { ...omit(this.options.env, [JOURNAL_VARIABLE]), ...variables } as NodeJS.ProcessEnv;
    const ended = await runChild([...this.cli, ...args], { env });
    this.wasSignalled ||= ended.wasSignalled;
    return ended;
  }

  private planAhead(): Promise<Ended> {
    const args = this.args.filter((arg) => arg.replace(APPROVAL, "") !== "");
    const mode = this.name === "destroy" ? ["-destroy"] : [];
    return this.runQuietly(["plan", ...mode, ...args, "-input=false", `-out=${this.ownFile}`], {
      TF_CLI_ARGS_plan: this.options.env[`TF_CLI_ARGS_${this.name}`]?.replace(APPROVAL, ""),
    });
  }

  /** Resolves to the CLI's reasons if it does not show the plan. */
  private async show(file: string): Promise<PlanJson | string> {
    const ended = await this.runQuietly(["show", "-json", file]);
    rmSync(this.ownFile, { force: true });
    const plan = ended.code === 0 ? (tryParseJson(ended.stdout) as PlanJson | undefined) : undefined;
    return plan?.format_version?.startsWith("1.") ? plan : reasonsIn(ended);
  }

  private hasFailed({ code }: Ended): boolean {
    return code !== 0 && !(code === FOUND_CHANGES && this.command.hasDetailedExitCode);
  }

  /**
   * Whether the exit code says that the plan has no step, and no provider has a name to tell. That spares a drift check the
   * time of a second command. The code must be the CLI's own, because some wrappers turn every success into 0.
   */
  private isClean({ code, pid }: Ended): boolean {
    if (code !== 0 || !this.command.hasDetailedExitCode) return false;
    const entries = this.entries();
    const isOwnCode = ofType(entries, "start").some(({ cliPid }) => cliPid === pid);
    return (
      isOwnCode &&
      !entries.some((entry) => entry.type === "problem" || ("changes" in entry && entry.changes.length > 0))
    );
  }

  private entries(): Entry[] {
    return readJournal(this.journalPath).filter(({ run }) => run === this.id);
  }

  private finish(ended: Ended, plan: PlanJson | string): number {
    const hasFailed = this.hasFailed(ended);
    const [, folder = "."] = this.cli.map((arg) => /^--?chdir=(.*)/s.exec(arg)).find(Boolean) ?? [];
    const isShown = typeof plan === "object";
    const isApply = this.name !== "plan" && !this.command.isRefreshOnly;
    const outcome = isApply && isShown ? outcomeOfSteps(plan, hasFailed) : undefined;
    const entry: ExitEntry = {
      type: "exit",
      code: ended.code,
      hasFailed,
      errors: hasFailed ? terraformErrorsIn(ended.stderr) : [],
      account: {
        stateId: resolve(folder),
        isApply,
        hasPlanned: !this.command.isRefreshOnly,
        steps: isShown ? stepsIn(plan).map((step) => ({ ...step, outcome })) : [],
        problems: isShown || hasFailed ? [] : [cannotShow(plan)],
      },
      sensitive: isShown ? sensitiveRows(plan) : undefined,
    };
    const secrets = isShown && plan.variables ? sensitiveSettings(plan, ofType(this.entries(), "cluster")) : [];
    appenderTo(this.journalPath, this.id)(...secrets, entry);
    return ended.code;
  }
}

/** The CLI does not tell how far a failed apply has come. */
function outcomeOfSteps({ errored }: PlanJson, hasFailed: boolean): Outcome {
  if (!hasFailed) return "done";
  return errored ? "skipped" : "unknown";
}

const reasonsIn = ({ stderr }: Ended): string =>
  terraformErrorsIn(stderr)
    .map(({ text }) => text)
    .join(" ");

const cannotShow = (reasons: string): string =>
  `The CLI did not list its steps, so some may be missing. \`plan -input=false -out\` and \`show -json\` must work here, so give each variable in a TF_VAR_ variable. ${reasons}`;

/** Resolves to the command's exit code. */
export async function runTerraform(command: string[], options: ChildOptions): Promise<number> {
  const place = command.findIndex((word, index) => index > 0 && !word.startsWith("-"));
  const name = command[place] ?? "";
  if (!["plan", "apply", "destroy"].includes(name)) return (await runChild(command, options)).code;
  const run = new CliRun(command.slice(0, place), name, command.slice(place + 1), options);
  return name === "plan" ? run.plan() : run.apply();
}
