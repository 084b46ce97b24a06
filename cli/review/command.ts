import { Option } from "commander";
import { SEVERITIES, type Severity } from "../../provider/cluster/change";
import { formatFlag, PROGRAM_NAME, Subcommand } from "../command";
import { UsageError } from "../errors";
import { checkOutPath, OUT_FLAG, writeResult } from "../io/output";
import { runCommand } from "./engines";
import { FORMATS } from "./formats";
import { reviewOf } from "./review";
import { watch } from "./watch";

interface Flags {
  format: keyof typeof FORMATS;
  out?: string;
  failOn?: Severity;
  onlyNew?: boolean;
  /** Set by a shim, whose command is part of a script that another process reviews. */
  inner?: boolean;
}

const TOO_SEVERE = 7;
const STANDARD_OUTPUT = 1;

async function run(command: string[], flags: Flags): Promise<void> {
  // Without the dashes, a flag of the command could be taken for one of the review's.
  if (!command[0] || process.argv.at(-command.length - 1) !== "--")
    throw new UsageError(`Name the command to review, as in: ${PROGRAM_NAME} review -- pulumi preview`);
  if (flags.inner) {
    process.exitCode = await runCommand(command, { env: process.env, output: STANDARD_OUTPUT });
    return;
  }
  checkOutPath(flags.out);

  const review = await reviewOf(await watch(command), flags.onlyNew);
  const failing = flags.failOn ? SEVERITIES.slice(0, SEVERITIES.indexOf(flags.failOn) + 1) : [];
  const isTooSevere = review.changes.some(({ severity, standsApart }) => failing.includes(severity) && !standsApart);
  process.exitCode = review.exitCode === 0 && isTooSevere ? TOO_SEVERE : review.exitCode;
  writeResult(flags.out, [FORMATS[flags.format](review)]);
}

export const reviewCommand = new Subcommand(
  "review",
  "Run a preview, a plan, a drift check or an apply, and list its changes to access, worst first.",
  "The command's own output goes to standard error. The exit code is the command's own, or 1 if the review could not see everything.",
)
  .usage("[options] -- <command>")
  .argument("[command...]", "The command to run, with its arguments.")
  .addOption(formatFlag(FORMATS, "The form of the list."))
  .addOption(OUT_FLAG)
  .addOption(
    new Option(
      "--fail-on <severity>",
      `Exit with ${TOO_SEVERE} if the command succeeds and a change is at least this severe.`,
    ).choices(SEVERITIES),
  )
  .option("--only-new", "Leave out the changes that an earlier run has found and saved in state.")
  .addOption(new Option("--inner").hideHelp())
  .action(run);
