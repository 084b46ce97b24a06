import { parse } from "csv-parse/sync";
import { escapeCommands } from "../../provider/util/quote";
import { BACKUP } from "../support/drift";
import { fleet, HOSTILE_NAMES, saved } from "../support/fleet";

async function hostileFleet() {
  const { east, ...rest } = await fleet({ east: {}, west: {} });
  for (const username of HOSTILE_NAMES) {
    east.callAs({ user: username }, "AddClusterAdmin", {
      username,
      password: "password",
      access: ["read"],
      acceptEula: true,
    });
    east.openSession(username);
  }
  east.banner = { banner: HOSTILE_NAMES.join(" "), enabled: true };
  return { east, ...rest };
}

test("text has no line that is too wide, and no character that is invisible or acts on a terminal", async () => {
  const { stdout } = await (await hostileFleet()).run(["report"]);
  expect(stdout.split("\n").filter((line) => line.length > 100 || /[\p{C}\p{Zl}]/u.test(line))).toEqual([]);
  expect(stdout).toMatch(/ local +"admin\\u200b" +read\n/);
  expect(stdout).toMatch(/ local {2}管理者 +read\n/);
});

test("CSV is UTF-8 with a mark, has a row for each account and cluster, and no cell becomes a formula or a number", async () => {
  const { stdout } = await (await hostileFleet()).run(["report", "--format", "csv"]);
  expect(stdout).toMatch(/^\uFEFFCluster,.*\r\n/);
  const rows = parse(stdout, { bom: true, columns: true });
  expect(rows.map(({ Cluster }) => Cluster)).toEqual([...Array(HOSTILE_NAMES.length + 1).fill("east"), "west"]);
  expect(rows.map(({ Username }) => Username)).toEqual(
    expect.arrayContaining(["'=1+1", "'@SUM(A1)", "'-2+3", "'007", 'o"brien, jr', "管理者", "Größe"]),
  );
  expect(rows[1]).toMatchObject({ ID: "2", Access: "read", Login: "local", "Open sessions": "1" });
  // Excel splits at commas or at semicolons, depending on the country.
  expect(stdout).not.toMatch(/(^|[,;])"*[-=+@]/m);
});

test("CSV marks the accounts that differ, and keeps a row for one that is gone", async () => {
  const { east, run, json } = await fleet({ east: {} });
  east.addAdmin({ username: "gone" });
  const earlier = saved(await json());
  east.removeAdmin("gone");
  east.addAdmin({ username: "new" });
  east.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  const rows = parse((await run(["report", "--format", "csv", "--compare", earlier])).stdout, {
    bom: true,
    columns: true,
  });
  expect(rows.map(({ Status, Username }) => `${Status} ${Username}`)).toEqual([
    "present admin",
    "added new",
    "removed gone",
    "difference ",
  ]);
});

test("JSON has each name exactly", async () => {
  const { clusters } = await (await hostileFleet()).json();
  expect(clusters[0].admins.map(({ username }) => username)).toEqual(["admin", ...HOSTILE_NAMES]);
});

test("JSON is indented as a whole, although it is written cluster by cluster", async () => {
  const { stdout } = await (await hostileFleet()).run(["report", "--format", "json"]);
  expect(stdout).toBe(`${escapeCommands(JSON.stringify(JSON.parse(stdout), undefined, 2))}\n`);
});

test("CSV keeps as text what would become a date or a time, and leaves other names as they are", async () => {
  const { east, run } = await fleet({ east: {} });
  const values = ["sept2", "march1", "DEC1", "1march", "2-Sep", "june 3, 2026", "oct/4", "10am", "1 1/2", "1e5"];
  const names = ["may", "marcus1", "septic2", "user1", "2fa"];
  for (const username of [...values, ...names]) east.addAdmin({ username });
  const rows = parse((await run(["report", "--format", "csv"])).stdout, { bom: true, columns: true });
  expect(rows.map(({ Username }) => Username)).toEqual(["admin", ...values.map((value) => `'${value}`), ...names]);
});
