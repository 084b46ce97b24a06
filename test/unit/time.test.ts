import { instantOf, parseTime } from "../../provider/util/time";

test.each([
  ["2026-06-03T16:14:46Z", "2026-06-03T16:14:46.000Z"],
  ["2026-06-03T16:14", "2026-06-03T16:14:00.000Z"],
  ["2026-06-03 16:14:46.123456", "2026-06-03T16:14:46.123Z"],
  ["2026-06-03T16:14:46+0200", "2026-06-03T14:14:46.000Z"],
  ["2026-06-03T16:14:46.0012345678-02:00", "2026-06-03T18:14:46.001Z"],
  ["2026-06-03", undefined],
  ["2026-13-03T16:14:46Z", undefined],
  ["June 3, 2026", undefined],
  [undefined, undefined],
])("the time %j is read as %j", (text, time) => {
  expect(parseTime(text)?.toISOString()).toBe(time);
});

test("a date that a user gives starts at midnight in UTC, and other text is no instant", () => {
  expect(["2026-06-03", "2026-06-03T02:00+02:00", "June 3"].map(instantOf)).toEqual([
    Date.UTC(2026, 5, 3),
    Date.UTC(2026, 5, 3),
    NaN,
  ]);
});
