import { stringify } from "csv-stringify/sync";
import { escapeInvisible } from "../../../provider/util/quote";
import type { Account, ClusterReport, Report } from "../model";
import { personKey } from "../people";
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
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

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

function accountCells(account: Account): Row {
  const { username, authMethod, access, clusterAdminId } = account;
  return {
    Username: words.displayName(username),
    Login: words.describeAuthMethod(authMethod),
    Access: words.describeAccess(access),
    ID: clusterAdminId,
    Marks: words.describeMarks(account),
    "Last login": "not recorded by Element",
  };
}

/** A session through a group is under its member's name, so only a local account's sessions can be counted. */
function sessionCount({ sessions }: ClusterReport, account: Account): Row["Open sessions"] {
  if (!sessions) return "not read";
  if (account.authMethod !== "Cluster") return "not known";
  return sessions.filter((session) => personKey(session) === personKey(account)).length;
}

const clusterCells = ({ name, endpoint }: ClusterReport): Row => ({
  Cluster: words.displayName(name),
  Endpoint: endpoint,
});

/** The rows that say what is missing from the others. */
function gapRows(cluster: ClusterReport): Row[] {
  const gaps = cluster.error === undefined ? words.missingAccounts(cluster) : [cluster.error];
  return gaps.map((Remarks) => ({ ...clusterCells(cluster), Status: "NOT READ", Remarks }));
}

/** A row for each account on each cluster. A comparison adds rows for what is gone, and for what concerns no account. */
export function csvReport(report: Report): string {
  const { clusters, comparison } = report;
  const differences = comparison?.differences ?? [];
  const byAccount = new Map(differences.map((difference) => [difference.account, difference]));
  const accounts = clusters.flatMap((cluster) =>
    (cluster.admins ?? []).map((account): Row => {
      const { kind = "present", text } = byAccount.get(account) ?? {};
      return {
        ...clusterCells(cluster),
        Status: kind,
        ...accountCells(account),
        "Open sessions": sessionCount(cluster, account),
        Remarks: text,
      };
    }),
  );
  const others = differences
    .filter(({ kind, account }) => kind === "removed" || !account)
    .map(({ cluster, account, text }): Row => ({
      Cluster: words.displayName(cluster),
      Status: account ? "removed" : "difference",
      ...(account && accountCells(account)),
      Remarks: text,
    }));
  return stringify([...clusters.flatMap(gapRows), ...accounts, ...others], {
    columns: [...COLUMNS],
    header: true,
    bom: true,
    record_delimiter: "windows",
    escape_formulas: true,
    cast: { string: asText },
  });
}
