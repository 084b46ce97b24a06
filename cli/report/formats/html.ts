import { createHash } from "node:crypto";
import { cached } from "../../../provider/util/cached";
import { pluralize } from "../../../provider/util/pluralize";
import type { Account, ClusterReport, LoggedChange, Report } from "../model";
import { peopleIn } from "../people";
import * as words from "../words";
import { SCRIPT, STYLE } from "./assets";
import { grid } from "./grid";
import { Markup, markup, render } from "./markup";

const hashOf = (source: string): string => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

/** The page loads nothing, and runs nothing but its own filter. */
const policy = (): string => `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}`;

const list = (items: string[]): Markup => markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

function remarks(report: Report, all: Report["findings"]): Markup {
  if (all.length === 0) return markup`<p>${words.noneFound(report)}</p>`;
  return markup`<ul>${all.map((remark) => markup`<li data-filter>${words.describeRemark(remark)}</li>`)}</ul>`;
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

type ClusterChange = [cluster: string, change: LoggedChange];

/** A fleet's logs may have hundreds of thousands of changes, so each item is made only when it is written. */
function* timelineItems(changes: ClusterChange[]): Generator<Markup> {
  for (const [name, { time, text }] of changes) {
    yield markup`<li data-filter><time>${time?.slice(11, 16)}</time> <b>${words.displayName(name)}</b> ${text}</li>`;
  }
}

/** The changes of all clusters, day by day, with the newest first. */
function timeline({ clusters }: Report): Markup {
  const changes = clusters.flatMap(({ name, changes }) =>
    (changes ?? []).map((change): ClusterChange => [name, change]),
  );
  const order = ([, { time }]: ClusterChange): number =>
    time === undefined ? Number.MAX_SAFE_INTEGER : Date.parse(time);
  const days = new Map<string, ClusterChange[]>();
  for (const change of changes.sort((a, b) => order(a) - order(b)).reverse()) {
    const day = change[1].time?.slice(0, 10) ?? "At a time that the log does not give";
    cached(days, day, (): ClusterChange[] => []).push(change);
  }
  const unread = clusters.filter(({ log }) => !log).length;
  const gap = unread > 0 && markup`<p><b>The log of ${pluralize(unread, "cluster")} was not read.</b></p>`;
  const lists = [...days].map(
    ([day, items]) => markup`<div data-group><h3>${day}</h3><ol class="timeline">${timelineItems(items)}</ol></div>`,
  );
  return markup`<p>A log holds only about 4,000 events. Each cluster's section says how far back that reaches.</p>
    ${gap}${lists.length > 0 ? lists : markup`<p>There is no change to show.</p>`}`;
}

function accountRow(account: Account): Markup {
  const { clusterAdminId, username, authMethod, access } = account;
  const cells = [
    clusterAdminId,
    markup`<bdi>${words.displayName(username)}</bdi>`,
    words.describeAuthMethod(authMethod),
    words.describeAccess(access),
    words.describeMarks(account),
  ];
  return markup`<tr data-filter>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
}

function clusterSection(cluster: ClusterReport): Markup {
  const { name, endpoint, admins } = cluster;
  const heading = markup`<h3 data-name>${words.displayName(name)} <small>${name !== endpoint && endpoint}</small></h3>`;
  if (!words.hasAnswered(cluster)) return markup`<section>${heading}<p><b>It was not read.</b></p></section>`;
  const heads = ["ID", "Username", "Login", "Access", "Marks"].map((head) => markup`<th scope="col">${head}</th>`);
  const table =
    admins &&
    markup`<table class="accounts"><thead><tr>${heads}</tr></thead><tbody>${admins.map(accountRow)}</tbody></table>`;
  const facts = [...words.describeCluster(cluster), words.describeLog(cluster)];
  return markup`<section data-group>${heading}${table ?? false}${list(facts)}</section>`;
}

/** The report as one page. It reads the same without its script, which only adds the filter box. */
export function htmlReport(report: Report): Iterable<string> {
  const { comparison, clusters } = report;
  const gaps = words
    .gapsIn(report, "Incomplete")
    .map(({ heading, lines }) => markup`<section class="incomplete"><h2>${heading}</h2>${list(lines)}</section>`);
  const differences =
    comparison &&
    markup`<h2>Differences from the report of ${words.formatTime(comparison.takenAt)}</h2>${remarks(report, comparison.differences)}`;
  const [style, script] = [new Markup([`<style>${STYLE}</style>`]), new Markup([`<script>${SCRIPT}</script>`])];
  return render(markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy()}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${words.title(report)}</title>
    ${style}
    </head>
    <body>
    <h1>${words.title(report)}</h1>
    ${gaps}
    ${words.describeFilter(report).map((sentence) => markup`<p><b>${sentence}</b></p>`)}
    ${summary(report)}
    <p id="filter" hidden><label>Filter <input type="search" placeholder="A username, a cluster or any text"></label> <output></output></p>
    ${differences}
    <h2>Findings that need action</h2>
    ${remarks(report, report.findings)}
    <h2>Who can log in where</h2>
    <p>${words.LAST_LOGIN}</p>
    ${grid(clusters)}
    <h2>Changes in the event logs</h2>
    ${timeline(report)}
    <h2 class="new-page">The clusters</h2>
    ${clusters.map(clusterSection)}
    ${script}
    </body>
    </html>
  `);
}
