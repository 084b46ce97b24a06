// Logs that roll over, and clocks that are wrong.
import { parseEvents } from "../../provider/cluster/eventLog";
import { endOfLog } from "../../provider/resources/accessMonitor/times";
import { BACKUP } from "../support/drift";
import { MARK, monitor } from "../support/fixtures";
import { linesIn, setBanner, start, valueToWrite } from "../support/monitor";
import { WARNING } from "../support/spellings";

const HOUR = 3_600_000;
const BANNER = '"backup" changed the login banner';
const GAP = expect.stringMatching(/^The event log lost events.*, and the monitor had not seen them all\./);

/** A cluster keeps 4,000 events. The provider does not know that number, so most stories have a short log, which is quicker. */
const KEPT = 40;

/** Adds events that are no changes, and drops the oldest ones that no longer fit. */
function roll(sim, count, kept = KEPT) {
  for (let n = 0; n < count; n++) setBanner(sim, { user: "svc" });
  sim.events.splice(0, Math.max(0, sim.events.length - kept));
}

/** Demands these lines of the check, and that the time which it advises settles them. */
async function reviews(stack, lines, meanwhile = () => {}) {
  const { output } = await stack.drift();
  expect(linesIn(output)).toEqual(lines);
  meanwhile();
  await stack.apply({ watch: monitor({ reviewedUntil: valueToWrite(output) }) });
  return output;
}

test("a change that has left the log unseen is drift, and the advised time clears it although the log rolls on", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor() });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 1, password: `${MARK}-theirs` });
  roll(sim, 4000, 4000);
  await reviews(stack, [GAP], () => roll(sim, 2000, 4000));
});

test("a log that saved refreshes have covered gives no warning, and what they found stays", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor() });
  setBanner(sim);
  for (const count of [KEPT - 10, KEPT]) {
    roll(sim, count);
    await stack.succeeds("refresh");
  }
  roll(sim, 5);
  expect(await reviews(stack, [BANNER])).not.toContain("lost events");
});

test.each([
  ["has rolled past reviewedUntil", () => {}],
  [
    "has no times",
    (sim) => sim.events.forEach((event) => Object.assign(event, { timeOfReport: "", timeOfPublish: "" })),
  ],
])("a new monitor whose log %s starts with a gap", async (_, alter) => {
  const { sim, stack } = await start();
  roll(sim, KEPT + 10);
  alter(sim);
  expect(linesIn((await stack.succeeds("up", { watch: monitor() })).output)).toEqual([GAP]);
  await reviews(stack, [GAP]);
});

test("a new monitor has no gap if the log still reaches back to reviewedUntil", async () => {
  const { sim, stack } = await start();
  roll(sim, KEPT + 10);
  const { output } = await stack.apply({ watch: monitor({ reviewedUntil: sim.events[0].timeOfReport }) });
  expect(output).not.toContain(WARNING);
});

test("allowGaps is a severe change, clears a saved gap, and makes the next one a warning", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor() });
  roll(sim, KEPT + 1);
  await stack.succeeds("refresh");
  expect((await stack.apply({ watch: monitor({ allowGaps: true }) })).output).toContain("no longer fails when events");
  roll(sim, KEPT + 1);
  const check = await stack.succeeds("preview", stack.program, { refresh: true, expectNoChanges: true });
  expect(check.output).toMatch(new RegExp(`${WARNING} .*The event log lost events`));
});

const setBack = (sim) => (sim.clockOffsetMs -= 2 * HOUR);

test.each([
  ["a right clock", 0, (sim) => roll(sim, KEPT + 1), false],
  ["a clock that is set back", 0, (sim) => [setBack(sim), roll(sim, KEPT + 1)], false],
  ["a fast clock that is corrected, and a saved refresh", 2 * HOUR, (sim) => [setBack(sim), roll(sim, KEPT + 1)], true],
  ["a log that is emptied", 0, (sim) => sim.events.splice(0), false],
])("an advised time clears no gap that has come since the check, with %s", async (_, offset, lose, isSaved) => {
  const { sim, stack } = await start();
  sim.clockOffsetMs = offset;
  roll(sim, 1);
  await stack.given({ watch: monitor() });
  setBanner(sim);
  const reviewedUntil = valueToWrite((await stack.drift()).output);
  lose(sim);
  if (isSaved) await stack.succeeds("refresh");
  expect(linesIn((await stack.succeeds("up", { watch: monitor({ reviewedUntil }) })).output)).toEqual([GAP]);
  await reviews(stack, [GAP]);
});

test("the time that was advised for one gap clears neither the next nor a change after that", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor() });
  roll(sim, KEPT + 1);
  const reviewedUntil = valueToWrite((await stack.drift()).output);
  setBack(sim);
  roll(sim, KEPT + 1);
  setBanner(sim);
  await stack.succeeds("up", { watch: monitor({ reviewedUntil }) });
  await reviews(stack, [GAP, BANNER]);
});

test.each([
  ["still has its event", 1, [BANNER]],
  ["has lost its event", KEPT + 1, [GAP, BANNER]],
])(
  "a new monitor goes on from an advised time although the clock was set back, if the log %s",
  async (_, count, lines) => {
    const { sim, stack } = await start();
    roll(sim, 1);
    const reviewedUntil = endOfLog(parseEvents(sim.events));
    // No reply shows that the clock was wrong meanwhile.
    setBack(sim);
    roll(sim, count);
    setBanner(sim);
    sim.clockOffsetMs = 0;
    expect(linesIn((await stack.succeeds("up", { watch: monitor({ reviewedUntil }) })).output)).toEqual(lines);
  },
);

test("an advised time works with an event ID of eight digits, and a time that a person writes clears a gap too", async () => {
  const { sim, stack } = await start();
  setBanner(sim);
  Object.assign(sim.events[0], { eventID: 12_345_678, timeOfReport: "2026-06-01T00:00:00.001000Z" });
  const { output } = await stack.succeeds("up", { watch: monitor() });
  expect([linesIn(output), valueToWrite(output)]).toEqual([[GAP, BANNER], "2026-06-01T00:00:00.001Z#12345678"]);
  await stack.apply({ watch: monitor({ reviewedUntil: "2026-06-02" }) });
});

test.each([
  ["emptied", (sim) => sim.events.splice(0), [GAP]],
  ["started again", (sim) => [setBanner(sim), sim.events.shift(), (sim.events[0].eventID = 1)], [GAP, BANNER]],
])("a log that was %s is a gap, once", async (_, reset, lines) => {
  const { sim, stack } = await start();
  roll(sim, 1);
  await stack.given({ watch: monitor() });
  reset(sim);
  await reviews(stack, lines);
  setBanner(sim);
  await reviews(stack, [BANNER]);
});

test.each([
  ["2 hours behind", -2 * HOUR],
  ["3 days ahead of", 72 * HOUR],
])("a clock that is %s this machine's gets a warning, and each change can be reviewed", async (words, offset) => {
  const { sim, stack } = await start();
  sim.clockOffsetMs = offset;
  await stack.given({ watch: monitor({ reviewedUntil: new Date().toISOString() }) });
  setBanner(sim);
  expect(await reviews(stack, [BANNER])).toContain(`is ${words} this machine's`);
  roll(sim, KEPT + 1);
  await reviews(stack, [GAP], () => roll(sim, 10));
  sim.clockOffsetMs = 0;
  setBanner(sim);
  await reviews(stack, [BANNER]);
});

test("a fast cluster's time that has no position is refused, and a check with the applied value advises one", async () => {
  const { sim, stack } = await start();
  sim.clockOffsetMs = 72 * HOUR;
  const applied = { watch: monitor({ reviewedUntil: new Date().toISOString() }) };
  await stack.given(applied);
  setBanner(sim);
  // Release 0.4.0 advised such a time with microseconds.
  const reviewedUntil = new Date(Date.now() + 72 * HOUR).toISOString().replace("Z", "000Z");
  const output = await stack.fails("preview", { watch: monitor({ reviewedUntil }) }, { refresh: true });
  expect(output).toContain("is more than a day ahead");
  stack.program = applied;
  expect(valueToWrite(await reviews(stack, [BANNER]))).toMatch(/#\d+$/);
});

test("a time off the user's own clock does not pass over what a slow cluster has logged after it", async () => {
  const { sim, stack } = await start();
  sim.clockOffsetMs = -2 * HOUR;
  for (const minutesAgo of [10, 5]) {
    setBanner(sim);
    const reviewedUntil = new Date(Date.now() - minutesAgo * 60_000).toISOString();
    await stack.succeeds("up", { watch: monitor({ reviewedUntil }) });
  }
  await reviews(stack, [BANNER, BANNER]);
});

test("a time that is still to come accounts for nothing after its apply", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor({ reviewedUntil: new Date(Date.now() + 20 * HOUR).toISOString() }) });
  setBanner(sim);
  await reviews(stack, [BANNER]);
});

test.each([
  ["a time long ago", { timeOfReport: "1970-01-01T00:00:00Z" }],
  ["the last time that there is", { timeOfReport: "9999-12-31T23:59:59.999999Z" }],
  ["no time", { timeOfReport: "soon" }],
  ["no ID and no time", { eventID: null, timeOfReport: undefined }],
])("a change with %s is seen and can be reviewed, and so is the next like it", async (_, oddity) => {
  const { sim, stack } = await start();
  const change = () => [setBanner(sim), Object.assign(sim.events.at(-1), oddity)];
  roll(sim, 1);
  await stack.given({ watch: monitor() });
  change();
  const reviewedUntil = valueToWrite((await stack.drift()).output);
  change();
  await stack.succeeds("up", { watch: monitor({ reviewedUntil }) });
  await reviews(stack, [BANNER]);
});

test("an earlier time brings back the changes that are still in the log", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor() });
  setBanner(sim);
  await reviews(stack, [BANNER]);
  await stack.succeeds("up", { watch: monitor() });
  await reviews(stack, [BANNER]);
});
