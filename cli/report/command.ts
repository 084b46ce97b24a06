import { setFlagsFromString } from "node:v8";
import { pluralize } from "../../provider/util/pluralize";
import { instantOf, isDateOrTime, TIME_FORM } from "../../provider/util/time";
import { PASSWORD_NOTE } from "../clusters/connection";
import { describeDuplicate } from "../clusters/duplicates";
import { FLEET_FLAGS, type FleetFlags, fleetOf } from "../clusters/fleet";
import { collect, formatFlag, Subcommand } from "../command";
import { UsageError } from "../errors";
import { checkOutPath, OUT_FLAG, writeResult } from "../io/output";
import { printToStderr } from "../io/standardOutput";
import { assemble } from "./assemble";
import { type EarlierReport, readEarlierReport } from "./earlier";
import { filterByUser } from "./filter";
import { csvReport } from "./formats/csv";
import { htmlReport } from "./formats/html";
import { jsonReport } from "./formats/json";
import { textReport } from "./formats/text";
import type { Report } from "./model";
import { Progress } from "./progress";
import { readClusters, type Reading } from "./read";
import { SyslogReader } from "./syslog/read";
import { findSources, type Source } from "./syslog/sources";

interface Flags extends FleetFlags {
  format: keyof typeof FORMATS;
  out?: string;
  user?: string;
  since?: string;
  compare?: string;
  attribute?: string[];
  syslog?: string[];
  dormantDays?: string;
  expectNoChanges?: true;
}

const FILE_WIDTH = 100;

const DORMANT_DAYS = 90;

const PROGRESS_STEP_MEGABYTES = 10;

/** Pulumi's own exit code for changes that were not expected. */
const CHANGES_CODE = 7;

const FORMATS = {
  text: textReport,
  csv: (report: Report) => [csvReport(report)],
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

function checkDormantDays({ dormantDays, syslog }: Flags): void {
  if (dormantDays === undefined) return;
  if (!syslog) throw new UsageError("--dormant-days needs --syslog, with the log that the clusters forward.");
  if (!/^[1-9]\d{0,4}$/.test(dormantDays))
    throw new UsageError("--dormant-days must be a whole number from 1, such as 90.");
}

async function readSyslog(
  flags: Flags,
  sources: Source[],
  readings: Reading[],
  progress: Progress,
): Promise<Report["syslog"]> {
  const reader = new SyslogReader(readings, (bytes) => {
    const megabytes = Math.floor(bytes / 1e6 / PROGRESS_STEP_MEGABYTES) * PROGRESS_STEP_MEGABYTES;
    progress.show(`Read ${megabytes.toLocaleString("en")} MB of syslog.`);
  });
  for (const source of sources) await reader.read(source);
  const dormantDays = Number(flags.dormantDays ?? DORMANT_DAYS);
  return { paths: sources.map(({ path }) => path), dormantDays, warnings: reader.warnings };
}

async function readReport(
  flags: Flags,
  earlier: EarlierReport | undefined,
  since: string | undefined,
): Promise<Report> {
  // V8 lets garbage grow to three times the data in use, which is hundreds of megabytes on a large fleet.
  setFlagsFromString("--heap-growing-percent=75");
  const progress = new Progress();
  const connectors = await fleetOf(flags, progress);
  const names = connectors.map(({ name }) => name);
  const sources = findSources(flags.syslog ?? [], names, flags.compare === "-" || flags.clusters === "-");
  const show = (done: number): void => {
    progress.show(`Read ${done} of ${pluralize(connectors.length, "cluster")}.`);
  };
  const takenAt = new Date().toISOString();
  const attributes = flags.attribute && [...new Set(flags.attribute)];
  const withSyslog = sources.length > 0;
  const withNodes = sources.some(({ cluster }) => cluster === undefined);
  try {
    show(0);
    const readings = await readClusters(
      connectors,
      { attributes, clusterCount: names.length, withSyslog, withNodes },
      show,
    );
    const syslog = withSyslog ? await readSyslog(flags, sources, readings, progress) : undefined;
    return assemble(readings, { takenAt, attributes, syslog }, earlier, since);
  } finally {
    progress.show("");
  }
}

/** The end of a sentence on why the report does not show that nothing has changed. */
function whyNotUnchanged({ comparison, clusters }: Report): string | undefined {
  const differences = comparison?.differences.length ?? 0;
  const logged = clusters.reduce(
    (sum, { changes, unnamedChanges = 0 }) => sum + (changes?.length ?? 0) + unnamedChanges,
    0,
  );
  const found = [
    differences > 0 && pluralize(differences, "difference"),
    logged > 0 && pluralize(logged, "logged change"),
  ].filter(Boolean);
  if (found.length > 0) return `the report has ${found.join(" and ")}.`;
  const inDoubt = clusters.filter(({ mayMissChanges }) => mayMissChanges).length;
  if (inDoubt === 0) return undefined;
  return `the logs of ${pluralize(inDoubt, "cluster")} lack events that could hide one. The top of the report says what to do.`;
}

async function run(flags: Flags): Promise<void> {
  const { user, since } = filterOf(flags);
  checkComparison(flags);
  checkDormantDays(flags);
  if (flags.attribute?.includes("")) throw new UsageError("--attribute needs the key of an attribute, such as owner.");
  checkOutPath(flags.out);
  const earlier = flags.compare ? await readEarlierReport(flags.compare, user) : undefined;

  const whole = await readReport(flags, earlier, since);
  const report = user === undefined ? whole : filterByUser(whole, user);
  const isOnTerminal = flags.out === undefined && process.stdout.isTTY;
  writeResult(flags.out, FORMATS[flags.format](report, (isOnTerminal && process.stdout.columns) || FILE_WIDTH));

  const unread = report.unreadClusters.length;
  const unexpected = flags.expectNoChanges && whyNotUnchanged(report);
  for (const { name, otherNames = [] } of report.clusters) {
    for (const other of otherNames) printToStderr(`warning: ${describeDuplicate(name, other)} The report has it once.`);
  }
  for (const warning of report.syslog?.warnings ?? []) printToStderr(`warning: ${warning}`);
  if (flags.out !== undefined) printToStderr(`Wrote ${flags.out}.`);
  if (unread > 0) {
    printToStderr(`error: ${pluralize(unread, "cluster")} could not be read. The top of the report says why.`);
    process.exitCode = 1;
  } else if (unexpected) {
    printToStderr(`error: No changes were expected, and ${unexpected}`);
    process.exitCode = CHANGES_CODE;
  }
}

export const reportCommand = new Subcommand(
  "report",
  "Say who can log in to each cluster, with what access, and what changed. It only reads.",
  `${PASSWORD_NOTE} If a cluster cannot be read, the report is still written, and the exit code is 1.`,
)
  .addOption(formatFlag(FORMATS, "The form of the report."))
  .addOption(OUT_FLAG)
  .option("--user <text>", "Keep the accounts, sessions and changes whose username holds this text.")
  .option(
    "--since <time>",
    "Keep the log's changes from this date or time on. Default with --compare: those since that report.",
  )
  .option("--attribute <key>", "Show this attribute of each account, such as its owner. It may be repeated.", collect)
  .option(
    "--syslog <[cluster=]path>",
    "Read the log that the clusters forward, for each account's last use: a file, gzipped or not, a folder, or -. It may be repeated.",
    collect,
  )
  .option(
    "--dormant-days <n>",
    `A local account that syslog has not seen for so long is a finding. Default: ${DORMANT_DAYS}.`,
  )
  .option("--compare <file>", "Add the differences from this earlier JSON report.")
  .option(
    "--expect-no-changes",
    `Exit with ${CHANGES_CODE} if there is any difference or logged change, or if the logs could hide one.`,
  )
  .addOptions(FLEET_FLAGS)
  .action(run);
