import { createHash } from "node:crypto";
import { describeAttribute } from "../attributes";
import { describeGroups, GROUPS_HEADING } from "../groupWords";
import { changeLines, type ListEntry, remarkLines } from "../lines";
import type { ReportedAccount, ClusterReport, Report } from "../model";
import { peopleIn } from "../people";
import { describeSyslog, describeUsage } from "../usageWords";
import * as words from "../words";
import { pageStyle, SCRIPT, STYLE } from "./assets";
import { grid } from "./grid";
import { Markup, markup, nameMarkup } from "./markup";

const hashOf = (source: string): string => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

/** The page loads nothing, and runs nothing but its own filter. */
const policy = (css: string): string => `default-src 'none'; style-src ${hashOf(css)}; script-src ${hashOf(SCRIPT)}`;

const list = (items: string[]): Markup => markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

const item = ({ clusters, text }: ListEntry): Markup =>
  markup`<li data-filter>${clusters !== "" && markup`<b>${clusters}:</b> `}${text}</li>`;

function remarks(report: Report, all: Report["findings"]): Markup {
  if (all.length === 0) return markup`<p>${words.noneFound(report)}</p>`;
  return markup`<ul>${remarkLines(all).map(item)}</ul>`;
}

function summary({ clusters, unreadClusters, findings, comparison }: Report): Markup {
  const accounts = clusters.flatMap(({ admins }) => admins ?? []);
  const logs = clusters.flatMap(({ changes }) => (changes ? changes.length : []));
  const figures: [label: string, figure: string | number | undefined][] = [
    ["Clusters read", `${clusters.length - unreadClusters.length} of ${clusters.length}`],
    ["People and groups", peopleIn(clusters).length],
    ["Accounts", accounts.length],
    ["Can make an administrator", accounts.filter(({ marks }) => marks.includes("makesAdministrators")).length],
    ["Logged changes", logs.length === 0 ? "not read" : logs.reduce((sum, length) => sum + length)],
    ["Findings", findings.length],
    ["Differences", comparison?.differences.length],
  ];
  const tiles = figures.map(
    ([label, figure]) => figure !== undefined && markup`<div><dt>${label}</dt><dd>${figure}</dd></div>`,
  );
  return markup`<dl class="summary">${tiles}</dl>`;
}

function* loggedChanges(report: Report): Generator<Markup> {
  yield markup`<p>${words.introduceChanges(report).join(" ")}</p>`;
  for (const { severity, lines } of changeLines(report)) {
    yield markup`<div data-group><h3>${words.SEVERITY_HEADINGS[severity]}</h3><ol class="timeline">`;
    for (const line of lines) yield item(line);
    yield markup`</ol></div>`;
  }
}

function accountRow(
  { attributes = [], syslog }: Report,
  cluster: ClusterReport,
  account: ReportedAccount,
  withEndDate: boolean,
): Markup {
  const { clusterAdminId, username, authMethod, access, expiresAt = "" } = account;
  const cells = [
    clusterAdminId,
    nameMarkup(words.displayNameInHtml(username)),
    words.describeAuthMethod(authMethod),
    words.describeAccess(access),
    words.describeMarks(account),
    ...(withEndDate ? [expiresAt && words.formatTime(expiresAt)] : []),
    ...attributes.map((key) => nameMarkup(describeAttribute(account, key, words.displayNameInHtml))),
  ];
  const use = syslog && markup`<td class="use">${describeUsage(cluster, account)}</td>`;
  return markup`<tr data-filter>${cells.map((cell) => markup`<td>${cell}</td>`)}${use}</tr>`;
}

function clusterSection(report: Report, cluster: ClusterReport): Markup {
  const { name, endpoint, admins } = cluster;
  const heading = markup`<h3 data-name>${words.displayNameInHtml(name)} <small>${name !== endpoint && endpoint}</small></h3>`;
  if (!words.hasAnswered(cluster)) return markup`<section>${heading}<p><b>It was not read.</b></p></section>`;
  const withEndDate = admins?.some(({ expiresAt }) => expiresAt !== undefined) ?? false;
  const more = [
    ...(withEndDate ? ["Expires"] : []),
    ...(report.attributes ?? []).map(words.displayNameInHtml),
    ...(report.syslog ? ["Use"] : []),
  ];
  const heads = ["ID", "Username", "Login", "Access", "Marks", ...more].map(
    (head) => markup`<th scope="col">${head}</th>`,
  );
  const table =
    admins &&
    markup`<div class="scroll"><table class="accounts"><thead><tr>${heads}</tr></thead><tbody>${admins.map((account) => accountRow(report, cluster, account, withEndDate))}</tbody></table></div>`;
  return markup`<section data-group>${heading}${table ?? false}${list([...describeSyslog(report, cluster), ...words.describeCluster(cluster)])}</section>`;
}

/** The page in pieces, because that of a large fleet is too long for one string. */
function* page(report: Report): Generator<Markup> {
  const { comparison, clusters } = report;
  const gaps = words
    .gapsIn(report, "Incomplete")
    .map(({ heading, lines }) => markup`<section class="incomplete"><h2>${heading}</h2>${list(lines)}</section>`);
  const groups = describeGroups(report);
  const differences =
    comparison &&
    markup`<h2>Differences from the report of ${words.formatTime(comparison.takenAt)}</h2>${remarks(report, comparison.differences)}`;
  const css = STYLE + pageStyle(words.title(report));
  const [style, script] = [new Markup(`<style>${css}</style>`), new Markup(`<script>${SCRIPT}</script>`)];
  yield markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy(css)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${words.title(report)}</title>
    ${style}
    </head>
    <body>
    <h1>${words.title(report)}</h1>
    ${gaps}
    ${groups.length > 0 && markup`<section class="incomplete"><h2>${GROUPS_HEADING}</h2>${list(groups)}</section>`}
    ${words.describeFilter(report).map((sentence) => markup`<p><b>${sentence}</b></p>`)}
    <p class="origin">${words.describeOrigin(report).join(" ")}</p>
    ${summary(report)}
    <p id="filter" hidden><label>Filter <input type="search" placeholder="A username, a cluster or any text"></label> <output></output></p>
    ${differences}
    <h2>Findings that need action</h2>
    ${remarks(report, report.findings)}
    <h2>Who can log in where</h2>
  `;
  yield* grid(clusters);
  yield markup`\n<h2>Changes in the logs</h2>\n`;
  yield* loggedChanges(report);
  yield markup`\n<h2 class="new-page">The clusters</h2>\n`;
  for (const cluster of clusters) yield clusterSection(report, cluster);
  yield markup`\n${script}\n</body>\n</html>\n`;
}

/** The report as one page. It reads the same without its script, which only adds the filter box. */
export function* htmlReport(report: Report): Generator<string> {
  for (const { html } of page(report)) yield html;
}
