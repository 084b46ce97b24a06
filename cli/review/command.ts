import { SEVERITIES } from "../../provider/cluster/change";
import { didYouMean } from "../../provider/util/suggest";
import { PROGRAM_NAME, Subcommand } from "../command";
import { UsageError } from "../errors";
import { checkOutPath, formatNamed, OUT_FLAG, writeResult } from "../io/output";
import { FORMATS } from "./formats";
import { reviewOf } from "./review";
import { watch } from "./watch";

interface Flags {
  format?: string;
  out?: string;
  failOn?: string;
}

const TOO_SEVERE = 7;

/** The severities that --fail-on stands for. */
function severitiesFrom(least: string | undefined): string[] {
  if (least === undefined) return [];
  const index = SEVERITIES.findIndex((severity) => severity === least);
  if (index < 0) throw new UsageError(`--fail-on is not a known severity. ${didYouMean(least, SEVERITIES)}`);
  return SEVERITIES.slice(0, index + 1);
}

async function run(command: string[], flags: Flags): Promise<void> {
  const format = formatNamed(flags.format ?? "text", FORMATS);
  const failing = severitiesFrom(flags.failOn);
  if (!command[0]) throw new UsageError(`Name the command to review, as in: ${PROGRAM_NAME} review -- pulumi preview`);
  checkOutPath(flags.out);

  const review = await reviewOf(await watch(command));
  const isTooSevere = review.changes.some(({ severity }) => failing.includes(severity));
  process.exitCode = review.exitCode === 0 && isTooSevere ? TOO_SEVERE : review.exitCode;
  writeResult(flags.out, [format(review)]);
}

export const reviewCommand = new Subcommand(
  "review -- <command>",
  "Run a preview, a plan or a drift check, and list its changes to access, worst first.",
  "The command's own output goes to standard error. The exit code is the command's own, or 1 if the review could not see everything.",
)
  .option("--format <format>", "text, markdown or json. Default: text.")
  .addOption(OUT_FLAG)
  .option(
    "--fail-on <severity>",
    "Exit with 7 if the command succeeds and a change is at least this severe: high, medium or low.",
  )
  .action(run);
