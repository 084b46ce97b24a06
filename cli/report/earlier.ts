import { FileError, nameOfFile } from "../../provider/util/files";
import { isJsonObject } from "../../provider/util/json";
import { quote, quoteShort } from "../../provider/util/quote";
import { MAX_CLUSTERS } from "../clusters/clustersFile";
import { UsageError } from "../errors";
import { readJson } from "../io/jsonStream";
import { containsText } from "./filter";
import { REPORT_VERSION, reportSchema } from "./model";
import { type UpgradedReport, upgradeReport } from "./upgrade";

/** A thousand clusters of 50 admins take about 15 MB, and their logs up to 1,200 MB. */
const MAX_MEGABYTES = 2000;

/** A comparison does not look at the logs, so those of a large report are passed over. */
const LOGS = { key: "changes", level: 3, afterMegabytes: 5 };

const ADVICE = "Make one with: report --format json";

export interface EarlierReport extends UpgradedReport {
  source: { file: string; sha256: string };
}

/** Reads the report to compare with. `user` is the present report's filter. */
export async function readEarlierReport(path: string, user: string | undefined): Promise<EarlierReport> {
  const { value: json, sha256 } = await readJson(path, MAX_MEGABYTES, LOGS);
  const name = nameOfFile(path);
  if (!isJsonObject(json) || !("takenAt" in json)) throw new FileError(`${name} is not an access report. ${ADVICE}`);
  if (typeof json.version === "number" && json.version > REPORT_VERSION) {
    throw new FileError(`${name} is a report of version ${json.version}, which needs a newer release of this package.`);
  }
  if (Array.isArray(json.clusters) && json.clusters.length > MAX_CLUSTERS) {
    throw new FileError(
      `${name} has more than the limit of ${MAX_CLUSTERS.toLocaleString("en")} clusters. Report on a part of the fleet at a time.`,
    );
  }
  const { data: report, error } = reportSchema.safeParse(json);
  if (!report) {
    const member = error.issues[0]?.path.join(".") ?? "";
    throw new FileError(
      `${name}: ${quoteShort(member)} is missing, or is not in the form that report writes. Use the file as it was written.`,
    );
  }
  const earlierUser = report.filter?.user;
  if (earlierUser !== undefined && (user === undefined || !containsText(user, earlierUser))) {
    throw new UsageError(
      `${name} was made with --user ${quote(earlierUser)}, so everyone else would count as added. Pass the same --user.`,
    );
  }
  return { ...upgradeReport(report), source: { file: name, sha256 } };
}
