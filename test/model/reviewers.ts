// For each engine, a way to review a preview or an apply of a program. Each resolves to the review's JSON.
import { FORMATS } from "../../cli/review/formats";
import { reviewOf } from "../../cli/review/review";
import { watch } from "../../cli/review/watch";
import { AttachedProject } from "../support/attachedProject";
import { typeOf } from "../support/programs";
import { QuickEngine } from "../support/quickEngine";
import { realEngine } from "../support/stack";
import { TerraformEngine } from "../support/terraformEngine";

const jsonOf = async (watched) => JSON.parse(FORMATS.json(await reviewOf(watched)));

export class QuickReviewer {
  constructor(host) {
    this.engine = new QuickEngine(host);
  }

  /** As in a terminal, an apply begins with a preview. */
  async review(program, { isApply, refresh, replace, beforeApply }) {
    const options = { refresh, replace, runProgram: true, continueOnError: true, isReviewed: true };
    const startedAt = performance.now();
    const runs = [await this.engine.run("preview", program, options)];
    beforeApply?.();
    if (isApply && runs[0].ok) runs.push(await this.engine.run("up", program, options));
    const code = runs.at(-1).ok ? 0 : 1;
    const exit = {
      type: "exit",
      code,
      hasFailed: code !== 0,
      errors: [],
      command: { startedAt, endedAt: performance.now(), isApply },
    };
    return jsonOf({
      exitCode: code,
      journal: [...runs.flatMap(({ account }) => account.journal), exit],
      events: runs.map(({ account }) => account.events),
      pulumiPlace: {},
      exportStack: async () => runs[0].exported,
    });
  }
}

export class PulumiReviewer {
  static async start(host) {
    return Object.assign(new PulumiReviewer(), { engine: await realEngine(host) });
  }

  async review(program, { isApply, refresh, replace, beforeApply }) {
    const more = replace.map(
      (name) => `--replace=urn:pulumi:dev::test::${typeOf(program[name].kind, this.engine.host)}::${name}`,
    );
    beforeApply?.();
    if (refresh) more.push("--refresh", "--run-program");
    return JSON.parse((await this.engine.review(program, ["--format", "json"], { apply: isApply, more })).stdout);
  }
}

/** The test must have the review's `runChild` call `TerraformReviewer.runChild`, so that the CLI attaches to a provider here. */
export class TerraformReviewer {
  static running;

  static async runChild([, ...args], { env }) {
    const { project, beforeApply } = TerraformReviewer.running;
    if (args[0] === "apply") beforeApply();
    const own = project.env;
    project.env = {
      ...own,
      PULUMI_ELEMENT_JOURNAL: env.PULUMI_ELEMENT_JOURNAL,
      PULUMI_ELEMENT_RUN: env.PULUMI_ELEMENT_RUN,
    };
    return project.exec(args).finally(() => (project.env = own));
  }

  engine = new TerraformEngine(AttachedProject.empty("tofu"));
  isTerraform = true;
  last = {};

  /** A resource that Pulumi would retain gets a `removed` block. */
  async review(program, { isApply, refresh, replace, beforeApply }) {
    const { engine } = this;
    const { project } = engine;
    const inState = (name) => engine.state().some((resource) => resource.name === name);
    const forgotten = Object.keys(this.last).filter((name) => this.last[name].opts.retainOnDelete && !program[name]);
    const isMoved = (name) =>
      Object.values(program).some(({ opts }) => opts.aliases?.some((alias) => alias.name === name));
    const blocks = forgotten
      .filter((name) => !isMoved(name))
      .map(
        (name) => `removed {\n from = ${engine.addressOf(this.last, name)}\n lifecycle {\n destroy = false\n }\n}\n`,
      );
    project.write(blocks.join(""), "removed.tf");
    engine.write(program);
    if (!isApply)
      for (const name of replace.filter(inState)) await project.expect(0, `taint ${engine.addressOf(program, name)}`);
    if (isApply) this.last = program;
    TerraformReviewer.running = { project, beforeApply };
    return jsonOf(await watch(["tofu", ...(isApply ? ["apply", "-auto-approve"] : ["plan"]), `-refresh=${refresh}`]));
  }
}
