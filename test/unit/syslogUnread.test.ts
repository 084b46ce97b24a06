// A line that was not read may hide a use, so it makes nobody dormant.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { readLogFile } from "../../cli/report/syslog/file";
import { typeCommands } from "../support/fleet";
import { folderWith } from "../support/folder";
import { commandsIn } from "../support/manual";
import {
  ago,
  arrival,
  change,
  cluster,
  DAY,
  dispatch,
  failure,
  HOUR,
  hourly,
  logFile,
  noise,
  summary,
  textOf,
} from "../support/syslog";

const TIME = ago(5 * HOUR);
const USE = arrival(TIME, "jörg");
const [BEFORE, AFTER] = [hourly(2, 1), hourly(1)];
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

test.each([
  ["after the NULs that copytruncate leaves", "\0".repeat(5000) + USE],
  ["after megabytes of NULs", "\0".repeat(3e6) + USE],
  ["at the end of a very long line", noise(TIME, "x".repeat(3e6)) + USE],
  ["after a carriage return", `${noise(TIME)}\r${USE}`],
  ["joined to another program's line", noise(TIME) + USE],
  ["joined to a cut call", arrival(TIME, "metrics").slice(0, -40) + USE],
  ["joined to a cut result", dispatch(TIME, "x", {}).replace(/CALL.*/, "SUCCESS result={") + USE],
  ["joined to a cut event", failure(TIME, 7, "x").slice(0, -99) + USE],
  ["that is cut", USE.slice(0, -30)],
  ["in an event that is cut", change(TIME, 7, "CreateVolume", { name: "x".repeat(9000) }).slice(0, 8000)],
  ["with an unknown prefix", USE.replace(/^\S+/, "1767225600.5")],
  ["with an impossible time", USE.replace(/-\d\d-/, "-13-")],
  ["in the line of another program", USE.replace("master-1", "relay")],
  ["with new fields", `${USE} tenant=7`],
  ["inside JSON", JSON.stringify({ message: summary(TIME, "jörg") })],
  ["in Latin-1", Buffer.from(USE, "latin1")],
  ["that a conversion has garbled", USE.replace("ö", "\uFFFD")],
  ["in UTF-16", Buffer.from(USE, "utf16le")],
  ["in gzip that is joined to the text", gzipSync(USE).map((byte) => (byte === 10 ? 11 : byte))],
])("a use %s is counted as unread, and nobody is dormant until the line is mended", async (_, line) => {
  const { read } = await cluster(["jörg", "idle"]);
  const withLine = (middle) => read(logFile(bytesOf(textOf(BEFORE), middle, "\n", textOf(AFTER))), "--dormant-days=1");
  const { dormant, report } = await withLine(line);
  expect([dormant, report.syslog.warnings]).toEqual([
    [],
    [expect.stringMatching(/^Some lines could not be read: 1 in ".*element\.log", at line 26\..* mend or delete/)],
  ]);
  expect(await withLine(USE)).toMatchObject({ dormant: ["idle"], report: { syslog: { warnings: [] } } });
});

test.each(["text", "csv", "html"])(
  "as %s, the report names the file at its top and says why nobody is dormant",
  async (format) => {
    const { run } = await cluster(["idle"]);
    const file = logFile(textOf(hourly(2)) + USE.slice(0, -30));
    const { stdout, stderr } = await run(["--syslog", file, "--dormant-days=1", "--format", format]);
    expect(stderr).toMatch(/^warning: Some lines could not be read: 1 in .*element\.log", at line 50\./);
    const text = stdout.replace(/\s+/g, " ");
    expect(text).toMatch(/could not be read: 1 in .*element\.log.*idle.*in a log with lines that could not be read/);
    expect(text).toContain(
      "No account counts as dormant, because some lines that may be of its last 1 day could not be read.",
    );
  },
);

test("the manual's command takes the NULs out, and the line after them is then read", async () => {
  const { read } = await cluster(["jörg", "idle"]);
  const folder = folderWith({ "logs/element.log": `${"\0".repeat(5000)}${textOf([USE, noise(TIME), ...hourly(2)])}` });
  expect((await read(folder, "--dormant-days=1")).dormant).toEqual([]);
  await typeCommands(commandsIn("../reference/syslog.md")[1], folder, {});
  expect((await read(join(folder, "api.log.gz"), "--dormant-days=1")).dormant).toEqual(["idle"]);
});

test("unread lines do no harm in a file that ends before the period, unless they may be later than its other lines", async () => {
  const { read } = await cluster(["idle"]);
  const dormantWith = async (old) => {
    const folder = folderWith({ "element.log": textOf(hourly(2)), "element.log.1": textOf(old) });
    const { dormant, report } = await read(folder, "--dormant-days=1");
    expect(report.syslog.warnings).toEqual([expect.stringContaining('element.log.1"')]);
    return dormant;
  };
  const [old, unknown] = [hourly(4, 2), `today ${USE}`];
  expect([
    await dormantWith([unknown, ...old]),
    await dormantWith([...old, unknown]),
    await dormantWith([unknown]),
  ]).toEqual([["idle"], [], []]);
});

test("a line with a stray byte is counted as unread, and still shows its call or its change", async () => {
  const { read } = await cluster(["joe"]);
  const lines = [
    noise(TIME, "a \xff b"),
    change(TIME, 3, "SetLoginBanner", { banner: "\xff" }),
    dispatch(TIME, "joe", { name: "\xff" }),
  ];
  const { usage, changes, report } = await read(logFile(Buffer.from(textOf(lines), "latin1")));
  expect([usage.joe.calls, changes.map(({ actor }) => actor), report.syslog.warnings]).toEqual([
    1,
    ["backup"],
    [expect.stringMatching(/3 in .*, first at line 1\./)],
  ]);
});

test("lines about the API that name no caller, and any name in a failed login, are understood", async () => {
  const { read } = await cluster(["idle"]);
  const result = (text) => dispatch(TIME, "x", {}).replace(/CALL.*/, text);
  const lines = [
    ...hourly(2),
    result('SUCCESS JsonMask(result)={"volumeID":1}'),
    result("FAILED what=xExceededLimit"),
    arrival(TIME, "").replace(" authMethod=Cluster", ""),
    summary(TIME, ""),
    failure(TIME, 7, USE),
    change(TIME, 8, "CreateVolume", {}).replace('"success":true', '"success":false'),
    failure(ago(DAY), 9, "x").replace(
      /ApiEvent.*details=.*? reported/,
      "GCEvent nodeID=1 message=[GCStarted] details= reported",
    ),
    noise(TIME, "SliceAPI::Flush has ended an Event"),
  ];
  expect(await read(lines, "--dormant-days=1")).toMatchObject({
    otherUsers: [{ username: "metrics" }],
    dormant: ["idle"],
    report: { syslog: { warnings: [] } },
  });
});

test("however a log is damaged and cut into chunks, a use whose line is still in it is either seen or counted as unread", async () => {
  const others = [
    noise(TIME),
    arrival(TIME, "x"),
    summary(TIME, "x"),
    dispatch(TIME, "x", { a: 1 }),
    failure(TIME, 7, "x"),
  ];
  const damaged = fc.tuple(fc.constantFrom(...others), fc.nat(400), fc.constantFrom("\n", "", "\r", "\0", " "));
  const use = fc.constantFrom(USE, summary(TIME, "jörg"), dispatch(TIME, "jörg", {}));
  const pieces = fc.array(
    damaged.map(([line, length, end]) => line.slice(0, length) + end),
    { maxLength: 3 },
  );
  await fc.assert(
    fc.asyncProperty(pieces, use, pieces, fc.integer({ min: 1, max: 600 }), async (before, line, after, size) => {
      const bytes = bytesOf(...before, line, ...after);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
        bytes.subarray(n * size, (n + 1) * size),
      );
      const seen = [];
      const syslog = { take: ({ content }) => seen.push(content.user), endFile() {} };
      const { unread } = await readLogFile(chunks, Date.now(), () => ({ syslog }));
      return unread !== undefined || seen.includes("jörg");
    }),
    { seed: 1, numRuns: 3000 },
  );
});
