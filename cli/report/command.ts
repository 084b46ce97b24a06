import { setFlagsFromString } from "node:v8";
import { pluralize } from "../../provider/util/pluralize";
import { instantOf, isDateOrTime, TIME_FORM } from "../../provider/util/time";
import { PASSWORD_NOTE } from "../clusters/connection";
import { describeDuplicate } from "../clusters/duplicates";
import { FLEET_FLAGS, type FleetFlags, fleetOf } from "../clusters/fleet";
import { Subcommand } from "../command";
import { UsageError } from "../errors";
import { checkOutPath, formatNamed, OUT_FLAG, writeResult } from "../io/output";
import { printToStderr } from "../io/standardOutput";
import { compareReports } from "./compare";
import { readEarlierReport } from "./earlier";
import { filterReport } from "./filter";
import { csvReport } from "./formats/csv";
import { htmlReport } from "./formats/html";
import { jsonReport } from "./formats/json";
import { textReport } from "./formats/text";
import type { Report } from "./model";
import { Progress } from "./progress";
import { readReport } from "./read";

interface Flags extends FleetFlags {
  format?: string;
  out?: string;
  user?: string;
  since?: string;
  compare?: string;
  expectNoChanges?: true;
}

const FILE_WIDTH = 100;

/** Pulumi's own exit code for changes that were not expected. */
const CHANGES_CODE = 7;

const FORMATS: Record<string, (report: Report, width: number) => Iterable<string>> = {
  text: textReport,
  csv: (report) => [csvReport(report)],
  json: jsonReport,
  html: htmlReport,
};

function filterOf({ user, since }: Flags): NonNullable<Report["filter"]> {
  if (user === "") throw new UsageError("--user needs a username, or a part of one.");
  if (since !== undefined && !isDateOrTime(since)) throw new UsageError(`--since ${TIME_FORM}`);
  return { user, since: since && new Date(instantOf(since)).toISOString() };
}

function checkComparison(flags: Flags): void {
  if (flags.compare === "") throw new UsageError("--compare needs the name of a file.");
  if (flags.expectNoChanges && flags.compare === undefined) {
    throw new UsageError("--expect-no-changes needs --compare, with an earlier JSON report.");
  }
  if (flags.compare === "-" && flags.clusters === "-")
    throw new UsageError("Only one of --compare and --clusters can be standard input.");
}

async function readFleet(flags: Flags): Promise<Report> {
  // V8 lets garbage grow to three times the data in use, which is hundreds of megabytes on a large fleet.
  setFlagsFromString("--heap-growing-percent=75");
  const progress = new Progress();
  const connectors = await fleetOf(flags, progress);
  const show = (done: number): void => {
    progress.show(`Read ${done} of ${pluralize(connectors.length, "cluster")}.`);
  };
  show(0);
  return readReport(connectors, show).finally(() => {
    progress.show("");
  });
}

async function run(flags: Flags): Promise<void> {
  const format = formatNamed(flags.format ?? "text", FORMATS);
  const filter = filterOf(flags);
  checkComparison(flags);
  checkOutPath(flags.out);
  const earlier = flags.compare ? readEarlierReport(flags.compare, filter.user) : undefined;

  let report = filterReport(await readFleet(flags), filter);
  if (earlier) report = compareReports(filterReport(earlier, filter), report);
  const isOnTerminal = flags.out === undefined && process.stdout.isTTY;
  writeResult(flags.out, format(report, (isOnTerminal && process.stdout.columns) || FILE_WIDTH));

  const unread = report.unreadClusters.length;
  const differences = report.comparison?.differences.length ?? 0;
  for (const { name, otherNames = [] } of report.clusters) {
    for (const other of otherNames) printToStderr(`warning: ${describeDuplicate(name, other)} The report has it once.`);
  }
  if (flags.out !== undefined) printToStderr(`Wrote ${flags.out}.`);
  if (unread > 0) {
    printToStderr(`error: ${pluralize(unread, "cluster")} could not be read. The top of the report says why.`);
    process.exitCode = 1;
  } else if (flags.expectNoChanges && differences > 0) {
    printToStderr(`error: No changes were expected, and the report has ${pluralize(differences, "difference")}.`);
    process.exitCode = CHANGES_CODE;
  }
}

export const reportCommand = new Subcommand(
  "report",
  "Say who can log in to each cluster, with what access, and what changed. It only reads.",
  `${PASSWORD_NOTE} If a cluster cannot be read, the report is still written, and the exit code is 1.`,
)
  .option("--format <format>", "text, csv, json or html. Default: text.")
  .addOption(OUT_FLAG)
  .option("--user <text>", "Keep the accounts, sessions and changes whose username holds this text.")
  .option("--since <time>", "Keep the log's changes from this date or time on.")
  .option("--compare <file>", "Add the differences from this earlier JSON report.")
  .option("--expect-no-changes", `Exit with ${CHANGES_CODE} if there is any difference.`)
  .addOptions(FLEET_FLAGS)
  .action(run);
