import { Argument, Option } from "commander";
import { ElementError } from "../../provider/client/errors";
import { Subcommand } from "../command";
import { Audience } from "./audience";
import { ENGINE_NAMES, engineNamed } from "./engines";
import { JOBS } from "./jobs";
import { Runner } from "./runner";
import { WEBHOOK_VARIABLE } from "./webhook";

interface Flags {
  engine?: string;
  branch: string;
}

async function run(name: keyof typeof JOBS, flags: Flags): Promise<void> {
  const [engine, audience] = [engineNamed(flags.engine), new Audience(name)];
  try {
    await engine.prepare();
    const code = await JOBS[name]({ engine, audience, runner: new Runner(flags.branch) });
    process.exitCode = audience.hasFailed ? 1 : code;
  } catch (error) {
    if (error instanceof ElementError) {
      // An earlier commit's review must not pass for this one's.
      if (name === "preview") await audience.comment(name, "### INCOMPLETE: the job has failed before its review.\n");
      else await audience.alert(error.message);
    }
    throw error;
  }
}

export const jobCommand = new Subcommand(
  "job",
  "Run one job of a pipeline under review, and tell the pull request and a webhook of its result.",
  `It installs the provider first. ${WEBHOOK_VARIABLE} names the webhook, and PULUMI_STACK the stack. The exit code is the engine's, or 7 if the job monitor has found a new high change, or 1 if a message could not be sent.`,
)
  .addArgument(new Argument("<name>", "The job.").choices(Object.keys(JOBS)))
  .addOption(
    new Option(
      "--engine <cli>",
      "The engine. Default: pulumi if the folder has a Pulumi.yaml, or else terraform.",
    ).choices(ENGINE_NAMES),
  )
  .option("--branch <name>", "The branch whose newest commit alone may be applied.", "main")
  .action(run);
