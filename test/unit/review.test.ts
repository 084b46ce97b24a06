// The command itself. What stands in for an engine here writes a journal, as a provider and the shim of a CLI do.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { accountRemoved } from "../../provider/cluster/effects";
import { HOSTILE_NAMES } from "../support/fleet";
import { folderWith } from "../support/folder";
import { CLI, cli, cliOnTerminal } from "../support/processes";

const RUN = "a run";
const START = { type: "start", engine: "terraform" };
const cluster = (name) => ({ type: "cluster", id: name, name });
const account = { stateId: "here", isApply: false, steps: [], problems: [] };
const exit = (code, more) => ({
  type: "exit",
  code,
  hasFailed: ![0, 2].includes(code),
  errors: [],
  account,
  sensitive: [],
  ...more,
});
const change = (more) => ({ origin: "plan", cluster: "east", ...accountRemoved("joe"), ...more });
const saying = (text) => ({ subject: [text], verb: undefined });
const facts = (name) => ({ stepKey: name, instance: name, kind: "LoginBanner", cluster: "east", secretFields: [] });
const planned = (...changes) => ({ type: "plan", ...facts("it"), action: "update", changes });
const drifted = (name, ...changes) => ({ type: "drift", ...facts(name), changes, advice: [] });
const READ = { type: "read", ...facts("it"), changes: [], fresh: [] };

/** Unless the entries say how the engine has ended, it has done so with `code`. */
function review(entries, { flags = [], code = 0, env } = {}) {
  const ending = entries.includes(START) && !entries.some(({ type }) => type === "exit") ? [exit(code)] : [];
  const names = new Set(entries.flatMap(({ changes = [] }) => changes.map((each) => each.cluster)));
  const all = [...entries, ...[...names].map(cluster), ...ending];
  const folder = folderWith({ journal: all.map((entry) => `${JSON.stringify({ run: RUN, ...entry })}\n`).join("") });
  const script = `echo its output; cat "$0" >> "$PULUMI_ELEMENT_JOURNAL"; exit ${code}`;
  return cli(["review", ...flags, "--", "sh", "-c", script, join(folder, "journal")], env);
}

test("the command's output goes to standard error, and no file is left", async () => {
  const [temporary, out] = [folderWith(), join(folderWith(), "review.md")];
  const flags = ["--format", "markdown", "--out", out];
  expect(await review([START], { flags, env: { TMPDIR: temporary } })).toEqual({
    code: 0,
    stdout: "",
    stderr: "its output\n",
  });
  expect([readFileSync(out, "utf8"), readdirSync(temporary)]).toEqual(["### No change to access.\n", []]);
  expect(await review([START], { flags })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: .* exists already/),
  });
});

test.each([
  ["finds other differences", [START], 2, 2, /^The command has found differences, but none in access/],
  ["fails", [START], 3, 3, /^INCOMPLETE.*exit code 3/s],
  ["fails after some changes", [START, planned(change())], 1, 1, /^INCOMPLETE.* 1 change to access.*"joe" is removed/s],
  ["exits with 2 for no known reason", [START, exit(0)], 2, 2, /^INCOMPLETE/],
  ["runs no provider", [], 0, 1, /^INCOMPLETE.*No provider reported/s],
  ["hides Pulumi's events", [{ ...START, engine: "pulumi" }], 0, 1, /^INCOMPLETE.*its deletes are missing/s],
  ["hides its engine's failure", [START, exit(1)], 0, 1, /^INCOMPLETE.*The engine failed/s],
  [
    "has a step that no provider has planned",
    [START, exit(0, { account: { ...account, steps: [{ key: "k", type: "t", name: "t.joe", action: "update" }] } })],
    0,
    1,
    /^INCOMPLETE.*Nothing tells what the step to update "t.joe" means/s,
  ],
  ["could not see a cluster", [START, { type: "problem", text: "West is down." }], 2, 1, /^INCOMPLETE.*West is down/s],
])("a command that %s never reads as clean", async (_, entries, code, expectedCode, verdict) => {
  expect(await review(entries, { code })).toMatchObject({ code: expectedCode, stdout: expect.stringMatching(verdict) });
});

test.each([
  ["high", 0, 0],
  ["medium", 0, 7],
  ["low", 0, 7],
  ["low", 2, 2],
])("with a medium change, --fail-on %s turns the exit code %i into %i", async (severity, code, expected) => {
  expect((await review([START, planned(change())], { flags: ["--fail-on", severity], code })).code).toBe(expected);
});

test("one change on several clusters is one line, and an entry for each in JSON", async () => {
  const by = (cluster, time) => change({ origin: "drift", cluster, actor: "ann", time, undoneBy: "repair" });
  const entries = [
    START,
    READ,
    drifted("a", by("west", "2026-03-01T10:05:00.000Z")),
    drifted("b", by("east", "2026-03-01T10:00:00.000Z")),
  ];
  expect((await review(entries, { flags: ["--format", "markdown"] })).stdout).toBe(
    "### 1 change to access: 1 medium.\n\n- **medium**, drift, on `east`, `west`: `joe` was removed. By `ann` between 2026-03-01 10:00 UTC and 2026-03-01 10:05 UTC. A repair undoes it.\n",
  );
  const { changes } = JSON.parse((await review(entries, { flags: ["--format", "json"] })).stdout);
  expect(changes.map(({ cluster }) => cluster)).toEqual(["east", "west"]);
});

test("a logged call stays in the list wherever the drift does not tell all of it", async () => {
  const logged = (eventId, part, text, account = "joe") =>
    change({ origin: "log", severity: "high", eventId, part, ...saying(text), account });
  const drift = (eventId, text, account = "joe") =>
    change({ origin: "drift", eventId, part: "access", ...saying(text), account });
  const { stdout } = await review([
    START,
    READ,
    drifted("admins", drift(1, "Joe lost a type."), drift(3, "Ann lost a type.", "ann")),
    drifted(
      "monitor",
      logged(1, "access", "A grant to Joe."),
      logged(1, "password", "A password in the same call."),
      logged(2, "access", "Its undoing."),
      logged(3, "access", "All that Ann has now.", "ann"),
    ),
  ]);
  expect(stdout.match(/(?<=east: )[^.]*/g)).toEqual([
    "A grant to Joe",
    "A password in the same call",
    "Its undoing",
    "Ann lost a type",
    "Joe lost a type",
  ]);
});

test("names stay text", async () => {
  const names = [...HOSTILE_NAMES, "`", "``x`", "@team #1 :tada: https://example.com", "[a](b) | *c*", "\\"];
  const hostile = names.map((name) => change({ ...accountRemoved(name), actor: name, ip: name, cluster: name }));
  const entries = [START, { type: "problem", text: "It said:\n# <b>done</b>" }, planned(...hostile)];
  const [text, markdown, json] = await Promise.all(
    ["text", "markdown", "json"].map(async (format) => (await review(entries, { flags: ["--format", format] })).stdout),
  );
  expect(text + markdown + json).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}\p{Zl}]/u);
  expect(
    JSON.parse(json)
      .changes.map(({ actor }) => actor)
      .sort(),
  ).toEqual(names.toSorted());

  const [, problem, ...items] = markdown.split("\n").filter(Boolean);
  const outsideCode = items.map((item) => item.replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, "…"));
  expect(problem).toBe("    It said: # <b>done</b>");
  expect(outsideCode).toEqual(names.map(() => "- **medium**, plan, on …: … is removed. By … from …."));
});

test.each(["SIGINT", "SIGTERM"])("%s reaches the command once, and the review waits for it", async (signal) => {
  const temporary = folderWith();
  const script = `let count = 0;
    process.on("${signal}", () => count++ || setTimeout(() => process.exit(40 + count), 300));
    setInterval(() => {}, 1000);
    console.log("ready");`;
  const child = spawn(process.execPath, [CLI, "review", "--", process.execPath, "-e", script], {
    env: { ...process.env, TMPDIR: temporary },
    detached: true,
  });
  const output = child.stdout.toArray();
  await once(child.stderr, "data");
  // A terminal and a pipeline's runner signal the whole group.
  process.kill(-child.pid, signal);
  const [code] = await once(child, "close");
  expect([code, (await output).join(""), readdirSync(temporary)]).toEqual([
    41,
    expect.stringMatching(/^INCOMPLETE/),
    [],
  ]);
});

test("on a terminal, the command can ask a question there, and hears of Ctrl-C once", async () => {
  const folder = folderWith({
    "ask.js": `const fs = require("fs");
      let count = 0;
      process.on("SIGINT", () => count++ || setTimeout(() => process.exit(40 + count), 500));
      const [terminal, answer] = [fs.openSync("/dev/tty", "r+"), Buffer.alloc(3)];
      fs.writeSync(terminal, "Passphrase?");
      fs.readSync(terminal, answer);
      console.log("You said " + answer);
      setInterval(() => {}, 1000);`,
  });
  const answers = { "Passphrase?": "yes", "You said yes": "\x03" };
  const { output } = await cliOnTerminal(["review", "--", process.execPath, join(folder, "ask.js")], {}, answers);
  expect(output).toContain("exit code 41");
});

test.each([
  [["review"], 2, "Name the command to review"],
  [["review", "pulumi", "preview"], 2, "as in: pulumi-netapp-element review -- pulumi preview"],
  [["review", "pulumi", "--", "preview"], 2, "Name the command to review"],
  [["review", "--fail-on", "hihg", "--", "true"], 2, "Allowed choices are high, medium, low"],
  [["review", "--", "no-such-command"], 1, 'Cannot run "no-such-command" (ENOENT)'],
  [["review", "--", "sh", "-c", 'echo "$@"; kill -KILL $$', "sh", "-p", "--help", "--"], 137, "-p --help --\n"],
  [
    ["review", "--format=json", "--", "sh", "-c", 'echo "$@"', "sh", "--version", "--out", "-x"],
    1,
    "--version --out -x\n",
  ],
])("%j exits with %i", async (args, code, message) => {
  expect(await cli(args)).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test("Markdown stays short enough for a comment, keeps the worst, and counts the rest", async () => {
  const removals = Array.from({ length: 2000 }, (_, index) => change(accountRemoved(`user${index}`)));
  const severe = change({ ...accountRemoved("zoe"), severity: "high" });
  const problems = Array.from({ length: 30 }, (_, index) => ({ type: "problem", text: `${index}`.repeat(9000) }));
  const { stdout } = await review([START, planned(...removals, severe), ...problems], {
    flags: ["--format", "markdown"],
  });
  const listed = stdout.match(/^- /gm).length;
  expect([stdout.length < 60_000, stdout.length > 55_000]).toEqual([true, true]);
  expect(stdout).toContain("`zoe` is removed");
  expect(stdout).toContain(`This leaves out ${2001 - listed} changes (${2001 - listed} medium).`);
});
