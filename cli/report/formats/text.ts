import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";
import { escapeCommands, escapeInvisible, escapeUnits } from "../../../provider/util/quote";
import { describeAttribute } from "../attributes";
import { describeGroups, GROUPS_HEADING } from "../groupWords";
import { changeLines, type ListEntry, remarkLines } from "../lines";
import type { ReportedAccount, ClusterReport, Report } from "../model";
import { describeSyslog, describeUsage } from "../usageWords";
import * as words from "../words";

const MIN_WIDTH = 40;
const METHOD_WIDTH = 5;
const MAX_NAME_WIDTH = 32;

/** A long word is cut anywhere. If that would start a line with the "::" of a command, each "::" of the text is escaped. */
function wrap(text: string, width: number): string[] {
  const lines = wrapAnsi(text, width, { hard: true }).split("\n");
  const isSafe = lines.every((line) => line === escapeCommands(line));
  return isSafe ? lines : wrapAnsi(text.replace(/:(?=:)/g, escapeUnits), width, { hard: true }).split("\n");
}

/** Lines of text, none of which is wider than the terminal. */
class Page {
  private readonly lines: string[] = [];

  constructor(readonly width: number) {}

  /** Adds text after a lead. If it has to wrap, it goes on under its own start. */
  add(text: string, lead = ""): void {
    const indent = stringWidth(lead);
    const [shown, room] = [escapeInvisible(text), this.width - indent];
    const parts = stringWidth(shown) <= room ? [shown] : wrap(shown, room);
    for (const [index, part] of parts.entries()) this.lines.push((index === 0 ? lead : " ".repeat(indent)) + part);
  }

  /** The lines that have been added since the last call. */
  take(): string {
    return `${this.lines.splice(0).join("\n")}\n`;
  }

  section(heading: string, items: string[]): void {
    this.add("");
    this.add(heading);
    for (const item of items) this.add(item, "  - ");
  }
}

function addAccounts(page: Page, accounts: ReportedAccount[], notesOn: (account: ReportedAccount) => string[]): void {
  const rows = accounts.map((account) => ({
    id: String(account.clusterAdminId),
    method: words.describeAuthMethod(account.authMethod),
    name: words.displayName(account.username),
    access:
      words.describeAccess(account.access) + (account.marks.length > 0 ? ` (${words.describeMarks(account)})` : ""),
    notes: notesOn(account),
  }));
  const table = [{ id: "ID", method: "Login", name: "Username", access: "Access", notes: [] }, ...rows];
  const idWidth = Math.max(...table.map(({ id }) => id.length));
  const widest = Math.min(MAX_NAME_WIDTH, page.width / 4);
  const nameWidth = Math.max(...table.map(({ name }) => stringWidth(name)).filter((width) => width <= widest));
  const loginWidth = METHOD_WIDTH + 2 + nameWidth;
  for (const { id, method, name, access, notes } of table) {
    const start = `  ${id.padStart(idWidth)}  `;
    const login = `${method.padEnd(METHOD_WIDTH)}  ${name}`;
    // A long name gets a line of its own.
    const isLong = stringWidth(login) > loginWidth;
    if (isLong) page.add(login, start);
    const lead = isLong ? "" : start + login;
    page.add(access, lead + " ".repeat(start.length + loginWidth + 2 - stringWidth(lead)));
    for (const note of notes) page.add(note, " ".repeat(start.length + METHOD_WIDTH + 4));
  }
}

function addCluster(page: Page, report: Report, cluster: ClusterReport): void {
  const { name, endpoint, admins } = cluster;
  page.add("");
  page.add(name === endpoint ? `Cluster ${endpoint}` : `Cluster ${words.displayName(name)}, at ${endpoint}`);
  if (!words.hasAnswered(cluster)) {
    page.add("It was not read.", "  ");
    return;
  }
  const notesOn = (account: ReportedAccount): string[] => [
    ...(account.expiresAt === undefined ? [] : [`Its end date is ${words.formatTime(account.expiresAt)}.`]),
    ...(report.attributes ?? []).map((key) => `${words.displayName(key)}: ${describeAttribute(account, key)}`),
    ...(report.syslog ? [describeUsage(cluster, account)] : []),
  ];
  if (admins?.length) addAccounts(page, admins, notesOn);
  else if (cluster.groups?.length) page.add("No username holds that text, but see the groups at the top.", "  ");
  else if (admins) page.add("There is no account to show.", "  ");
  page.add("");
  for (const sentence of [...describeSyslog(report, cluster), ...words.describeCluster(cluster)])
    page.add(sentence, "  - ");
}

const joined = ({ clusters, text }: ListEntry): string => (clusters === "" ? text : `${clusters}: ${text}`);

/** The report for a terminal. What needs attention comes first. */
export function* textReport(report: Report, width: number): Generator<string> {
  const page = new Page(Math.max(width, MIN_WIDTH));
  const remarks = (all: Report["findings"]): string[] =>
    all.length > 0 ? remarkLines(all).map(joined) : [words.noneFound(report)];
  const { findings, comparison } = report;

  page.add(words.title(report));
  for (const { heading, lines } of words.gapsIn(report, "INCOMPLETE")) page.section(heading, lines);
  const groups = describeGroups(report);
  if (groups.length > 0) page.section(GROUPS_HEADING, groups);
  const filters = words.describeFilter(report);
  if (filters.length > 0) page.section("This report is filtered", filters);
  if (comparison)
    page.section(
      `Differences from the report of ${words.formatTime(comparison.takenAt)}`,
      remarks(comparison.differences),
    );
  page.section("Findings that need action", remarks(findings));
  page.section("About this report", words.describeOrigin(report));
  for (const cluster of report.clusters) {
    yield page.take();
    addCluster(page, report, cluster);
  }
  page.section("Changes in the logs", words.introduceChanges(report));
  yield page.take();
  for (const { severity, lines } of changeLines(report)) {
    page.section(words.SEVERITY_HEADINGS[severity], []);
    for (const line of lines) {
      page.add(joined(line), "  * ");
      yield page.take();
    }
  }
}
