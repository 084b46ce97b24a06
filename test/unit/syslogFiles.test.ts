// Logs as receivers keep them.
import { utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import * as tar from "tar";
import { fleet } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, cliOnTerminal, envOf, simulateCommand } from "../support/processes";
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
  NODE,
  noise,
  summary,
  textOf,
} from "../support/syslog";

const LINES = Array.from({ length: 48 }, (_, n) => {
  const time = ago((48 - n) * HOUR);
  const events = { 10: [change(time, 10, "EnableSnmp", {})], 20: [failure(time, 20, "jörg", "192.0.2.66")] };
  return [arrival(time, "jörg"), noise(time), summary(time, "jörg"), ...(events[n] ?? [])];
}).flat();

/** A time as a receiver writes it that is so many hours ahead of UTC, in its short form. */
function short(line, hours = 0) {
  return line.replace(/^\S+/, (time) => {
    const [, day, month, , clock] = new Date(Date.parse(time) + hours * HOUR).toUTCString().split(" ");
    return `${month} ${String(Number(day)).padStart(2)} ${clock}`;
  });
}

const withZone = (line) =>
  line.replace(/^\S+/, (time) => `${new Date(Date.parse(time) + 2 * HOUR).toISOString().slice(0, 19)}+02:00`);

test.each([
  ["plain", () => logFile(LINES)],
  ["gzipped", () => logFile(gzipSync(textOf(LINES)), "element.1")],
  ["with CRLF and a byte-order mark", () => logFile(`\uFEFF${LINES.join("\r\n")}\r\n`)],
  ["in UTF-16", () => logFile(Buffer.from(`\uFEFF${textOf(LINES)}`, "utf16le"))],
  ["in UTF-16 and gzipped", () => logFile(gzipSync(Buffer.from(`\uFEFF${textOf(LINES)}`, "utf16le").swap16()))],
  ["backwards", () => logFile(LINES.toReversed())],
  ["with a zone", () => logFile(LINES.map(withZone))],
  ["stamped in UTC, but with the receiver's zone", () => logFile(LINES.map((line) => line.replace("Z ", "-08:00 ")))],
  ["in local time without a zone", () => logFile(LINES.map((line) => withZone(line).replace("+02:00", "")))],
  ["with short times in another zone", () => logFile(LINES.map((line) => short(line, -7.5)))],
  ["of RFC 5424, as rsyslog writes it", () => logFile(LINES.map((line) => line.replace("[77]:", "[77]")))],
  [
    "of RFC 3164, which rsyslog has turned into RFC 5424",
    () => logFile(LINES.map((line) => `<14>1 ${line.replace("[77]:", " 77 - - ")}`)),
  ],
  ["of RFC 5424, as it was sent", () => logFile(LINES.map((line) => `<14>1 ${line.replace("[77]:", " 77 - -")}`))],
  [
    "with the events of other services",
    () => logFile(LINES.map((line) => line.replace(/master(?=.*ReportEvent)/, "slice"))),
  ],
  [
    "filtered with grep -Hn",
    () => logFile(LINES.filter((line) => /RestAPI|Event/.test(line)).map((line, n) => `logs/a.log:${n}:${line}`)),
  ],
  [
    "of summaries in another order",
    () =>
      logFile(
        LINES.filter((line) => !line.includes("Calling")).map((line) =>
          line.replace('{"Method"', '{"Id":"a","Method"'),
        ),
      ),
  ],
  [
    "mixed with other programs' lines",
    () => logFile(LINES.flatMap((line, n) => [line, ["", "-- MARK --", `${ago(0)} gateway sshd[${n}]: hello`][n % 3]])),
  ],
  ["with a line of 3 MB", () => logFile([...LINES.slice(0, 9), noise(ago(0), "x".repeat(3e6)), ...LINES.slice(9)])],
  [
    "rotated, with overlaps",
    () =>
      folderWith({
        "element.log": textOf(LINES.slice(90)),
        "element.log.1": textOf(LINES.slice(25, 100)),
        "old/element.log.2.gz": gzipSync(textOf(LINES.slice(0, 70))),
      }),
  ],
])("a log that is %s gives the same answer", async (_, save) => {
  const { read } = await cluster(["jörg"]);
  const { usage, syslog, changes, failedLogins, report } = await read(save());
  expect([usage.jörg, syslog, changes, failedLogins, report.syslog.warnings]).toMatchObject([
    { lastSeen: ago(HOUR), calls: 48, addresses: ["192.0.2.9"], changesThings: false },
    { from: ago(48 * HOUR), to: ago(HOUR), holes: [] },
    [{ method: "EnableSnmp", actor: "backup", time: ago(38 * HOUR) }],
    [{ username: "jörg", count: 1 }],
    [],
  ]);
});

test("a last line that may be cut gives no address, and a change that a receiver has cut has no author", async () => {
  const { read } = await cluster(["joe"]);
  const cutChange = change(ago(HOUR), 3, "CreateIdpConfiguration", { idpMetadata: "x".repeat(9000) }).slice(0, 8000);
  const { usage, changes } = await read(
    logFile(`${cutChange}\n${arrival(ago(0), "joe", { ip: "192.0.2.19" }).slice(0, -1)}`),
  );
  expect([usage.joe.addresses, changes.map(({ method, actor, time }) => [method, actor, time])]).toEqual([
    [],
    [["CreateIdpConfiguration", undefined, ago(HOUR)]],
  ]);
});

test("long lines with an unclosed quote, or with many fields for a name, are nobody's call", async () => {
  const { read } = await cluster(["joe"]);
  const withText = (text) => dispatch(ago(HOUR), "joe", { text });
  const unclosed = withText('"'.repeat(300_000)).replace('"} user', " user");
  const manyNames = withText(" user=[joe]".repeat(55_000)).replace(" ip=[", " ip=[ ");
  const { usage } = await read([...Array(20).fill([unclosed, manyNames]).flat(), arrival(ago(0), "joe")]);
  expect(usage.joe).toMatchObject({ calls: 1, changesThings: false });
});

test("a short time with nothing to go by is taken for UTC, with a warning, and for a time before its file was written", async () => {
  const { read } = await cluster(["joe"]);
  const file = logFile([700, 400].map((days) => short(arrival(ago(days * DAY), "joe"))));
  utimesSync(file, new Date(), new Date(ago(399 * DAY)));
  const { syslog, report } = await read(file);
  expect([syslog.from, syslog.to, report.syslog.warnings]).toEqual([
    ago(700 * DAY),
    ago(400 * DAY),
    [expect.stringContaining("taken for UTC")],
  ]);
});

test("a receiver's zone that no line confirms is taken as it is written, with a warning", async () => {
  const { read } = await cluster(["joe"]);
  const { usage, report } = await read([withZone(arrival(ago(HOUR), "joe"))]);
  expect([usage.joe.lastSeen, report.syslog.warnings]).toEqual([ago(HOUR), [expect.stringContaining("may be wrong")]]);
});

test("monthly files without a year give the same answer in whatever order they are joined", async () => {
  const { read } = await cluster(["joe", "idle"]);
  // Each month starts with lines that have no time in UTC.
  const lines = hourly(360).flatMap((line) =>
    /T12:/.test(line) ? [line, summary(line.split(" ")[0], "metrics")] : line,
  );
  const months = {};
  for (const line of lines) {
    const [time] = line.split(" ");
    const month = (months[time.slice(0, 7)] ??= [arrival(time, `first-${time.slice(0, 7)}`, { authMethod: "Idp" })]);
    month.push(line, ...(time === ago(89 * DAY) ? [arrival(time, "joe")] : []));
  }
  const texts = Object.values(months).map((each) => textOf(each.map((line) => short(line, -8))));
  const firsts = Object.values(months).map(([line]) => line.split(" ")[0]);
  const saves = [texts, texts.toSorted(), texts.toReversed()].map((each) => logFile(each.join("")));
  for (const path of saves) {
    const { usage, otherUsers, dormant, syslog } = await read(path);
    expect([usage.joe.lastSeen, dormant, syslog]).toMatchObject([
      ago(89 * DAY),
      ["idle"],
      { from: ago(360 * DAY), to: ago(0), holes: [] },
    ]);
    expect(otherUsers.flatMap(({ username, lastSeen }) => (username === "metrics" ? [] : lastSeen))).toEqual(firsts);
  }
});

test("each node's lines keep their own zone, also across a change to summer time", async () => {
  const { read } = await cluster(["early", "late", "other"]);
  const inZone = (zone, line) => line.replace("Z ", `${zone} `);
  const { usage } = await read([
    inZone("-08:00", summary(ago(9 * HOUR), "x")),
    inZone("-08:00", arrival(ago(8 * HOUR), "early")),
    summary(ago(7 * HOUR), "x").replace(NODE, "127.0.0.1"),
    arrival(ago(3 * HOUR), "other", { node: "127.0.0.1" }),
    inZone("-07:00", arrival(ago(2 * HOUR), "late")),
    inZone("-07:00", summary(ago(HOUR), "x")),
  ]);
  expect([usage.early, usage.other, usage.late].map(({ lastSeen }) => lastSeen)).toEqual(
    [8, 3, 2].map((hours) => ago(hours * HOUR)),
  );
});

test.each([
  [() => logFile([noise(ago(0)), "hello"]), 1, /element\.log has no line about Element's API\. Give --syslog/],
  [() => logFile(""), 1, /has no line about Element's API/],
  [() => dirname(logFile("hello")), 1, /The folder .* has no line about/],
  [() => folderWith({}), 1, /has no file/],
  [() => logFile(gzipSync(textOf(LINES)).subarray(0, 300)), 1, /is cut off or damaged.*zcat/],
  [() => logFile(Buffer.concat([gzipSync(textOf(LINES)), Buffer.alloc(9), gzipSync("more")])), 1, /or damaged/],
  [() => logFile(Buffer.from("fd377a585a000004e6d6", "hex")), 1, /xzcat/],
  [() => logFile(zipSync({ "a.log": Uint8Array.from(Buffer.from(textOf(LINES))) })), 1, /is an archive\. Unpack it/],
  [() => logFile(Buffer.from(textOf(LINES), "utf16le")), 1, /element\.log is not text in UTF-8.* Save it as UTF-8/],
  [() => "/no/such.log", 1, /there is no such file/],
  [() => "eats=/no/such.log", 2, /names the cluster "eats"/],
  [() => "", 2, /needs a file/],
])("a wrong --syslog is an error that says so (%#)", async (save, code, message) => {
  const { run } = await cluster();
  expect(await run([`--syslog=${save()}`])).toEqual({ code, stdout: "", stderr: expect.stringMatching(message) });
});

test.each(["logs.tar", "logs.tar.gz"])(
  "%s is refused, in a folder too, and is read once it is unpacked",
  async (name) => {
    const { run, read } = await cluster(["jörg"]);
    const [packed, unpacked] = [folderWith({ "today.log": textOf(LINES) }), folderWith({})];
    const file = join(packed, name);
    await tar.create({ file, cwd: dirname(logFile(LINES)), gzip: name.endsWith("gz") }, ["element.log"]);
    for (const path of [file, packed])
      expect(await run(["--syslog", path])).toEqual({
        code: 1,
        stdout: "",
        stderr: expect.stringContaining(`${name} is an archive. Unpack it`),
      });
    await tar.extract({ file, cwd: unpacked });
    expect((await read(unpacked)).usage.jörg.calls).toBe(48);
  },
);

test.each([
  [["--dormant-days", "30"], "needs --syslog"],
  [["--syslog", "-", "--dormant-days", "0"], "a whole number from 1"],
  [["--syslog", "-", "--syslog", "-"], "only once"],
])("%j is a usage error", async (args, message) => {
  const { run } = await cluster();
  expect(await run(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test("standard input is read, and a file in a folder that has no line is named at the top", async () => {
  const { run } = await cluster(["jörg"]);
  const folder = folderWith({ "a.log": textOf(LINES.slice(0, 9)), "b.log": "" });
  const { code, stdout, stderr } = await run(["--syslog", "-", "--syslog", folder], textOf(LINES));
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning: There is no line about Element's API in 1 file .*b\.log/),
  ]);
  expect(stdout.replace(/\s+/g, " ")).toMatch(/^Access report .*? UTC What the syslog leaves open.*At least 48 calls/);
});

test("a report on one cluster leaves out the other clusters' lines, and refuses a log that has no others", async () => {
  const { sim, read, run } = await cluster(["joe"]);
  const addition = change(ago(HOUR), 9, "AddClusterAdmin", { username: "door", access: ["administrator"] });
  const others = [...hourly(2), arrival(ago(HOUR), "joe"), addition].map((line) => line.replace(NODE, "west-1"));
  const folder = folderWith({ "east-1.log": textOf(hourly(2)), "west-1.log": textOf(others) });
  expect(await read(folder, "--dormant-days=1")).toMatchObject({
    dormant: ["joe"],
    changes: [],
    report: { syslog: { warnings: [expect.stringContaining('The lines of "west-1" were left out')] } },
  });

  const file = join(folder, "west-1.log");
  const { code, stderr } = await run(["--syslog", file]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('has only lines of "west-1"')]);
  const [, advised] = /write --syslog (\S+)\./.exec(stderr);
  expect(advised).toBe(`${sim.endpoint}=PATH`);
  expect((await read(advised.replace("PATH", file))).usage.joe.calls).toBe(1);
});

test("the lines of a node that two clusters have make nobody dormant on either", async () => {
  const { sims, json } = await fleet({ east: {}, west: {} });
  for (const sim of Object.values(sims)) sim.addAdmin({ username: "joe" });
  const own = Object.values(sims).flatMap((sim) =>
    hourly(2).map((line) => line.replace(NODE, `sim-${sim.uniqueId}-1`)),
  );
  const dormantIn = async (lines) =>
    (await json(["--syslog", logFile(lines), "--dormant-days=1"])).findings.filter(({ kind }) => kind === "dormant");
  expect(await dormantIn(own)).toHaveLength(2);
  expect(await dormantIn([...own, arrival(ago(HOUR), "joe", { node: "127.0.0.1" })])).toEqual([]);
});

test("in a fleet, a line goes to the cluster that has its node, or to the one that is named", async () => {
  const { sims, east, west, down, run, json } = await fleet({ east: {}, west: {}, north: {}, down: {} });
  for (const sim of Object.values(sims)) sim.addAdmin({ username: "joe" });
  const on = (node, ip) => arrival(ago(HOUR), "joe", { node, ip });
  const stray = logFile([on("elsewhere", "192.0.2.3")]);
  expect(await run(["report", "--syslog", stray])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/lines of "elsewhere".* --syslog CLUSTER=PATH/),
  });

  await down.stop();
  const mixed = logFile([
    on(`SIM-${east.uniqueId}-1.example.com`, "192.0.2.1"),
    on(`sim-${west.uniqueId}-1`, "192.0.2.2"),
    // Every simulator has this address.
    on("127.0.0.1", "192.0.2.4"),
  ]);
  const addresses = ({ clusters }) => clusters.map(({ admins }) => admins?.[1].usage?.addresses);
  const report = await json(["--syslog", mixed]);
  expect([addresses(report), report.syslog.warnings]).toEqual([
    [["192.0.2.1"], ["192.0.2.2"], undefined, undefined],
    [expect.stringContaining('The lines of "127.0.0.1" were left out'), expect.stringContaining('no line of "north"')],
  ]);
  expect(addresses(await json(["--syslog", `north=${stray}`, "--syslog", `down=${mixed}`]))).toEqual([
    undefined,
    undefined,
    ["192.0.2.3"],
    undefined,
  ]);
});

test("a terminal shows the progress", async () => {
  const { sim } = await cluster();
  const file = logFile([...LINES, ...Array(25).fill(noise(ago(0), "x".repeat(1e6)))]);
  expect((await cliOnTerminal(["report", "--syslog", file], envOf(sim))).output).toMatch(
    /Read 10 MB of syslog.*Read 20 MB/s,
  );
});

test("the simulate command writes a log that the report reads", async () => {
  const file = logFile("");
  const { env } = await simulateCommand("--syslog", file);
  await cli(["simulate", "--as", "backup", "GetLoginBanner"], env);
  expect((await cli(["report", "--syslog", file], env)).stdout).toContain(
    '"backup" has no account of its own. Last seen at',
  );
});
