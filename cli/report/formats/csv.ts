import { stringify } from "csv-stringify/sync";
import { cached } from "../../../provider/util/cached";
import { escapeInvisible } from "../../../provider/util/quote";
import { describeAttribute } from "../attributes";
import { ASK_FOR_MEMBERS, whyClosed } from "../groupWords";
import type { ReportedAccount, ClusterReport, Difference, DifferingAccount, Report, Usage } from "../model";
import { personKey } from "../people";
import { describeAddresses, describeCoverage, MORE_USERS, whyNotSeen } from "../usageWords";
import * as words from "../words";

const COLUMNS = [
  "Cluster",
  "Endpoint",
  "Status",
  "Username",
  "Login",
  "Access",
  "ID",
  "Marks",
  "Open sessions",
  "Last login",
  "Remarks",
  "Calls",
  "Addresses",
  "Changes things",
  "Failed logins",
  "Syslog",
  "Changed by",
  "Changed from",
  "Changed at",
  "Findings",
  "Cluster UUID",
  "Fingerprint",
  "Read as",
  "Taken at",
  "Made by",
  "Filter",
  "Compared with",
  "SHA-256 of that report",
] as const;

/** These follow the attributes. All but the first are empty, for whoever signs off the row. */
const LAST_COLUMNS = ["Expires", "Decision", "Reviewer", "Reviewed on"] as const;

type Row = Partial<Record<(typeof COLUMNS | typeof LAST_COLUMNS)[number], string | number>> & { attributes?: string[] };

const MONTH =
  "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)";

/** What a spreadsheet takes for a number, for a date or a time in digits, for a date with a month's name, and for a boolean. */
const VALUES = [
  String.raw`[$€£(]?[\d,]*\.?\d+\.?(e[+-]?\d+)?[%)]?`,
  String.raw`\d+([-/.: T]\d+){0,6}( ?[ap]m| [ap])?`,
  String.raw`(\d+[-/. ]?)?${MONTH}([-/., ]{0,2}\d+){1,2}|\d+[-/. ]?${MONTH}`,
  "true|false",
];

const LOOKS_LIKE_VALUE = new RegExp(`^(${VALUES.join("|")})$`, "i");

/**
 * An apostrophe keeps a cell as text. The library adds one where a cell starts a formula. Where the list separator is a
 * semicolon, Excel starts a cell after each of those as well.
 */
const asText = (text: string): string =>
  (LOOKS_LIKE_VALUE.test(text) ? "'" : "") + escapeInvisible(text).replace(/;(?=["\s]*[-=+@＝＋－＠])/g, ";'");

function accountCells({ attributes }: Report, account: DifferingAccount): Row {
  const { username, authMethod, access, clusterAdminId, expiresAt } = account;
  return {
    Username: words.displayName(username),
    Login: words.describeAuthMethod(authMethod),
    Access: words.describeAccess(access),
    ID: clusterAdminId,
    Marks: words.describeMarks(account),
    Expires: expiresAt && words.formatTime(expiresAt),
    attributes: attributes?.map((key) => describeAttribute(account, key)),
  };
}

const usageCells = (usage: Usage): Row => ({
  "Last login": words.formatTime(usage.lastSeen),
  Calls: usage.calls,
  Addresses: describeAddresses(usage),
  "Changes things": usage.changesThings ? "yes" : "no",
});

function syslogCells(cluster: ClusterReport, account: ReportedAccount): Row {
  const { failedLogins } = cluster;
  return {
    ...(account.usage ? usageCells(account.usage) : { "Last login": whyNotSeen(cluster, account) }),
    "Failed logins": failedLogins && (failedLogins.find(({ username }) => username === account.username)?.count ?? 0),
  };
}

/** A session through a group is under its member's name, so only a local account's sessions can be counted. */
function sessionCount({ sessions }: ClusterReport, account: ReportedAccount): Row["Open sessions"] {
  if (!sessions) return "not read";
  if (account.authMethod !== "Cluster") return "not known";
  return sessions.filter((session) => personKey(session) === personKey(account)).length;
}

function clusterCells(report: Report, cluster: ClusterReport): Row {
  const { name, endpoint, uuid, fingerprint, readAs } = cluster;
  return {
    Cluster: words.displayName(name),
    Endpoint: endpoint,
    Syslog: describeCoverage(report, cluster).join(" "),
    "Cluster UUID": uuid ?? "not read",
    Fingerprint: fingerprint,
    "Read as": readAs && words.displayName(readAs),
  };
}

/** Every row has these, so that it is evidence however the sheet is sorted or cut. */
const reportCells = (report: Report): Row => ({
  "Taken at": words.formatTime(report.takenAt),
  "Made by": words.madeBy(report),
  Filter: words.describeFilter(report).join(" "),
  "Compared with": report.comparison && words.describeEarlier(report.comparison),
  "SHA-256 of that report": report.comparison?.sha256,
});

/** The rows that say what is missing from the others. */
function gapRows(report: Report, cluster: ClusterReport): Row[] {
  const gaps = cluster.error === undefined ? words.missingAccounts(cluster) : [cluster.error];
  if (cluster.mayMissChanges) gaps.push(words.describeMissingEvents([cluster.name]));
  return [...gaps, ...(cluster.hasMoreUsers ? [MORE_USERS] : [])].map((Remarks) => ({
    ...clusterCells(report, cluster),
    Status: "NOT READ",
    Remarks,
  }));
}

/** With `--user`, a row for each group that the user may be in. */
const groupRows = (report: Report, cluster: ClusterReport): Row[] =>
  (cluster.groups ?? []).map((group) => {
    const reason = whyClosed(cluster, group);
    return {
      ...clusterCells(report, cluster),
      Status: "may be a member",
      ...accountCells(report, group),
      Remarks: reason === undefined ? ASK_FOR_MEMBERS : `At present ${reason}. ${ASK_FOR_MEMBERS}`,
    };
  });

/** Finds the findings that concern a cluster as a whole, and one of its accounts if that is given. */
function findingsFinder({ findings }: Report): (cluster: ClusterReport, account?: ReportedAccount) => string {
  const texts = new Map<string, string[]>();
  const keyOf = (cluster?: string, username?: string): string => JSON.stringify([cluster, username?.toLowerCase()]);
  for (const { cluster, username, text } of findings) cached(texts, keyOf(cluster, username), () => []).push(text);
  return ({ name }, account) => {
    const ofAccount = account ? [keyOf(name, account.username), keyOf(undefined, account.username)] : [];
    return [...ofAccount, keyOf(name)].flatMap((key) => texts.get(key) ?? []).join(" ");
  };
}

/** A row for each account on each cluster, or one that says that the cluster has none to show. */
function accountRows(report: Report): Row[] {
  const byAccount = new Map(report.comparison?.differences.map((difference) => [difference.account, difference]));
  const findingsOf = findingsFinder(report);
  return report.clusters.flatMap((cluster) => {
    const ofCluster = clusterCells(report, cluster);
    if (cluster.admins?.length === 0) {
      const Remarks = cluster.groups?.length
        ? "The user may still get in through a group, which has a row above."
        : undefined;
      return { ...ofCluster, Status: "no account", Remarks, Findings: findingsOf(cluster) };
    }
    return (cluster.admins ?? []).map((account): Row => {
      const difference = byAccount.get(account);
      return {
        ...ofCluster,
        Status: difference?.kind ?? "present",
        ...accountCells(report, account),
        "Open sessions": sessionCount(cluster, account),
        ...syslogCells(cluster, account),
        ...(difference && differenceCells(difference)),
        Findings: findingsOf(cluster, account),
      };
    });
  });
}

/** The rows for the callers who have no account of their own. */
function otherUserRows(report: Report, cluster: ClusterReport): Row[] {
  const ofCluster = clusterCells(report, cluster);
  return (cluster.otherUsers ?? []).map((user) => ({
    ...ofCluster,
    Status: "seen without an account",
    Username: words.displayName(user.username),
    ...usageCells(user),
  }));
}

const differenceCells = ({ text, actor, ip, time }: Difference): Row => ({
  Remarks: text,
  "Changed by": actor === undefined ? "not known" : words.displayName(actor),
  "Changed from": ip,
  "Changed at": time && words.formatTime(time),
});

/** The rows for what is gone, and for the differences that concern no account. */
function differenceRows(report: Report): Row[] {
  const { clusters, comparison } = report;
  const byName = new Map(clusters.map((cluster) => [cluster.name, clusterCells(report, cluster)]));
  return (comparison?.differences ?? [])
    .filter(({ kind, account }) => kind === "removed" || kind === "transient" || !account)
    .map((difference): Row => {
      const { cluster, kind, account } = difference;
      return {
        ...(byName.get(cluster) ?? { Cluster: words.displayName(cluster) }),
        Status: account || kind === "transient" ? kind : "difference",
        ...(account && accountCells(report, account)),
        ...differenceCells(difference),
      };
    });
}

export function csvReport(report: Report): string {
  const shared = reportCells(report);
  const ofAttributes = (report.attributes ?? []).map((key, index) => ({
    key: `attributes[${index}]`,
    header: `Attribute ${key}`,
  }));
  const rows = [
    ...report.clusters.flatMap((cluster) => gapRows(report, cluster)),
    ...(report.syslog?.warnings ?? []).map((Remarks): Row => ({ Status: "NOT READ", Remarks })),
    ...report.clusters.flatMap((cluster) => groupRows(report, cluster)),
    ...accountRows(report),
    ...report.clusters.flatMap((cluster) => otherUserRows(report, cluster)),
    ...differenceRows(report),
  ];
  return stringify(
    rows.map((row) => ({ ...row, ...shared })),
    {
      columns: [...COLUMNS, ...ofAttributes, ...LAST_COLUMNS],
      header: true,
      bom: true,
      record_delimiter: "windows",
      escape_formulas: true,
      cast: { string: asText },
    },
  );
}
