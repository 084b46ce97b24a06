// What a quarter's review needs of the report.
import { parse } from "csv-parse/sync";
import { fleet } from "../support/fleet";

const rowsOf = ({ stdout }) => parse(stdout, { bom: true, columns: true });
const flat = ({ stdout }) => stdout.replace(/\s+/g, " ");

test("an end date is shown in every format, and an account past it is a finding", async () => {
  const { east, json, run } = await fleet({ east: {} });
  const endDates = { past: "2020-01-31", future: "2999-01-01T10:00:00+02:00", word: "never", number: 20200131 };
  for (const [username, expiresAt] of Object.entries(endDates)) east.addAdmin({ username, attributes: { expiresAt } });

  const { clusters, findings } = await json();
  expect(clusters[0].admins.map(({ expiresAt }) => expiresAt)).toEqual([
    ...[undefined, "2020-01-31T00:00:00.000Z", "2999-01-01T08:00:00.000Z"],
    ...[undefined, undefined],
  ]);
  const text = expect.stringMatching(/^"past" has passed its end date, 2020-01-31 00:00:00 UTC, and still exists\./);
  expect(findings.filter(({ kind }) => kind === "expired")).toEqual([
    { kind: "expired", cluster: "east", username: "past", text },
  ]);
  expect(flat(await run(["report"]))).toContain("future read Its end date is 2999-01-01 08:00:00 UTC.");
  expect(flat(await run(["report", "--format=html"]))).toMatch(/>Expires<.*<td>2999-01-01 08:00:00 UTC</);
  expect(rowsOf(await run(["report", "--format=csv"]))[1]).toMatchObject({
    Expires: "2020-01-31 00:00:00 UTC",
    Findings: text,
  });
});

test("the sheet ends with empty columns for the sign-off, so that no other column has moved", async () => {
  const { run } = await fleet({ east: {} });
  const [row] = rowsOf(await run(["report", "--format=csv", "--attribute=owner"]));
  expect(Object.entries(row).slice(27)).toEqual([
    ["SHA-256 of that report", ""],
    ["Attribute owner", "not set"],
    ...["Expires", "Decision", "Reviewer", "Reviewed on"].map((column) => [column, ""]),
  ]);
});
