import { join } from "node:path";
import { readClustersFile } from "../../cli/clusters/clustersFile";
import { MARK, simulator } from "../support/fixtures";
import { clustersFileOf, LOGIN } from "../support/fleet";
import { folderWith } from "../support/folder";
import { CLI, cli, cliOnTerminal, exec } from "../support/processes";

const fileWith = (content) => join(folderWith({ clusters: content }), "clusters");
const read = (content) =>
  Object.fromEntries(readClustersFile(fileWith(content)).map(({ name, settings }) => [name, settings]));

const CLUSTERS = {
  Zürich: { endpoint: "192.0.2.10", password: "0123" },
  "007": { endpoint: "192.0.2.11", apiVersion: "12.10" },
};
const YAML = "Zürich:\n  endpoint: 192.0.2.10\n  password: 0123\n007:\n  endpoint: 192.0.2.11\n  apiVersion: 12.10\n";

test.each([
  ["YAML, with digits that must stay as typed", YAML],
  ["YAML with a comment, a document start and CRLF", `# Ours\n---\n${YAML}`.replaceAll("\n", "\r\n")],
  ["YAML with no-break spaces", YAML.replaceAll(" ", "\u00a0")],
  ["JSON on one line", JSON.stringify(CLUSTERS)],
  ["JSON with tabs", JSON.stringify(CLUSTERS, undefined, "\t")],
  ["JSON with a trailing comma", JSON.stringify(CLUSTERS).replace(/}$/, ",}")],
  [
    "JSON in UTF-16, as PowerShell writes it",
    Buffer.from(`\uFEFF${JSON.stringify(CLUSTERS, undefined, 4)}`, "utf16le"),
  ],
])("%s reads the same", (_, content) => {
  expect(read(content)).toEqual(CLUSTERS);
});

test("a file in Windows-1252 is refused, with its line", () => {
  expect(() => read(Buffer.from(YAML, "latin1"))).toThrow(/clusters is not text in UTF-8.* line 1 .* Save it as UTF-8/);
});

test("a thousand clusters can share settings through an anchor", () => {
  const others = Array.from({ length: 999 }, (_, n) => `c${n}: { <<: *first, endpoint: sf${n} }\n`).join("");
  expect(read(`first: &first { endpoint: sf, username: ops }\n${others}`).c998).toEqual({
    endpoint: "sf998",
    username: "ops",
  });
});

test("a thousand clusters can share settings through their region's anchor, which shares a common one", () => {
  const region = (name) =>
    `${name}: &${name} { <<: *all, password: ${name} }\n${lines(500, (n) => `${name}${n}: { <<: *${name} }`)}`;
  const { west499 } = read(`all: &all { endpoint: sf }\n${region("east")}${region("west")}`);
  expect(west499).toEqual({ endpoint: "sf", password: "west" });
});

test("an alias stands for the last anchor of its name", () => {
  const { d } = read("a: &a { password: &p old }\nb: { password: &p new }\nc: *a\nd: { password: *p }\n");
  expect(d).toEqual({ password: "new" });
});

const withPassword = (text) => `east:\n  endpoint: 192.0.2.10\n  password: ${text}\n`;

test.each([
  ["", "line 1: There are no clusters here"],
  ["- endpoint: 192.0.2.10\n", "line 1: There are no clusters here"],
  ["east: { endpoint: a }\neast: { endpoint: b }\n", "line 2: This name or setting is given twice"],
  ["```yaml\neast:\n  endpoint: a\n```\n", "line 1: This is the fence"],
  ['// Ours\n{\n  "east": { "endpoint": "a" }\n}', "line 1: Start a comment with #"],
  ["east:\n\tendpoint: a\n", "line 2: YAML does not allow a tab"],
  ['{\n  // Ours\n  "east": { "endpoint": "a" }\n}', "line 2: Start a comment with #"],
  ['{\n  “east”: { "endpoint": "a" }\n}', "line 2: These quotes are curly"],
  ['{\n  "east": { "endpoint": "a" }\n  "west": { "endpoint": "b" }\n}', "line 3: This is neither JSON nor YAML"],
  ...["!", "*", "&", "@"].map((sign) => [withPassword(sign + MARK), "line 3: YAML gives the first character"]),
  [
    "east:\n  endpoint: a\n  fingerprnt: b\n",
    'line 3: clusters.east.fingerprnt is not a setting. Did you mean "fingerprint"?',
  ],
  [
    "east:\n  endpoint: a\nwest:\n  endpoint: b\n  fingerprint: c\n",
    "line 5: clusters.west.fingerprint must be a SHA-256",
  ],
  [`east: {\n endpoint: a,\n password:${MARK} }`, "line 3: clusters.east.<a key that may be secret> is not a setting"],
  [`east: { endpoint: a, password: x,${MARK} }`, "Put a space after each colon, and quotes around"],
  [`{ east: { endpoint: a },\n password:${MARK} }`, "line 2: This entry has no settings"],
  ["east: { endpoint: a }\n---\nwest: { endpoint: b }\n", "line 2: A second document starts here"],
  ["east: &a { endpoint: a, fingerprint: *a }", "line 1: This is nested too deeply"],
  ["east: { endpoint: a, caCertificate: &a [*a] }", "line 1: This is nested too deeply"],
  ["east: { <<: text }", "line 1: A merge key must be followed by"],
  ["east:\n  username: ops\n", 'line 1: The cluster "east" has no endpoint'],
])("%j is refused with its line", async (content, message) => {
  const { code, stdout, stderr } = await cli(["report", "--clusters", fileWith(content)]);
  expect([code, stdout, stderr]).toEqual([1, "", expect.stringContaining(message)]);
  expect(stderr).not.toContain(MARK);
});

test("a file of more than 10 MB is refused", () => {
  expect(() => read(Buffer.alloc(10_000_001, "#"))).toThrow("larger than the limit of 10 MB");
});

test.each(["--clusters", "--compare"])("an endless pipe into %s is refused", async (flag) => {
  const { code, stderr } = await exec("sh", ["-c", `yes "$(printf %1000s)" | node "${CLI}" report ${flag} -`]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: Standard input .* than the limit of \d+ MB/)]);
});

test("the file may be standard input, and a cluster's own password outranks the environment's", async () => {
  const sims = { east: await simulator(), west: await simulator({ password: `${MARK}-west` }) };
  const file = clustersFileOf(sims, { west: { password: `${MARK}-west` } });
  expect(await cli(["report", "--clusters", "-"], LOGIN, file)).toMatchObject({ code: 0, stderr: "" });
});

test("a terminal asks once for the whole fleet, shows progress, and gets lines that fit", async () => {
  const sims = { east: await simulator(), west: await simulator() };
  const answers = { "Username: ": "admin", "Password: ": LOGIN.ELEMENTSW_PASSWORD };
  const { code, output } = await cliOnTerminal(
    ["report", "--clusters", fileWith(clustersFileOf(sims))],
    {},
    answers,
    60,
  );
  expect([code, output.match(/Username: |Password: /g)]).toEqual([0, ["Username: ", "Password: "]]);
  expect(output).toContain("Read 2 of 2 clusters.");
  expect(output).not.toContain(MARK);
  const lines = output.slice(output.indexOf("Access report")).split("\r\n");
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(60);
});

const lines = (count, make) => Array.from({ length: count }, (_, n) => `${make(n)}\n`).join("");

test.each([
  ["brackets", () => "[".repeat(50_000), "nested too deeply"],
  ["lists in lists", () => "- ".repeat(50_000), "nested too deeply"],
  ["clusters", () => lines(10_001, (n) => `c${n}: { endpoint: sf${n} }`), "more than the limit of 10,000 clusters"],
  [
    "merges of merges",
    () => `c0: &c0 {}\n${lines(40, (n) => `c${n + 1}: &c${n + 1} { <<: [*c${n}, *c${n}] }`)}`,
    "the aliases repeat too much",
  ],
  [
    "merges of a large entry",
    () => `a: &a\n${lines(20_000, (n) => `  k${n}: v`)}${lines(9000, (n) => `c${n}: { <<: *a }`)}`,
    "the aliases repeat too much",
  ],
  [
    "lists of aliases",
    () => `c0: &c0 x\n${lines(40, (n) => `c${n + 1}: &c${n + 1} [*c${n}, *c${n}]`)}`,
    "the aliases repeat too much",
  ],
])("a file with too many %s is refused", (_, content, message) => {
  expect(() => read(content())).toThrow(message);
});

test.each([
  ["brackets", "", "["],
  ["commas", "[", ","],
  ["empty lines", "", "\n"],
  ["wrong escapes", '"', "\\q"],
])("9 MB of %s are refused, even with little memory", async (_, start, unit) => {
  const file = fileWith(start + unit.repeat(9_000_000 / unit.length));
  const { code, stderr } = await cli(["report", "--clusters", file], { NODE_OPTIONS: "--max-old-space-size=256" });
  expect([code, stderr]).toEqual([1, expect.stringContaining("the limit of 500,000 words, marks and line ends")]);
});

test("ten thousand clusters that take nearly 10 MB are read", () => {
  const caCertificate = lines(12, () => "A".repeat(64));
  const settings = { endpoint: "sf", username: "ops", password: "0123", apiVersion: "12.5", caCertificate };
  const clusters = Object.fromEntries(Array.from({ length: 10_000 }, (_, n) => [`c${n}`, settings]));
  const text = JSON.stringify(clusters, undefined, 2);
  expect(text.length).toBeGreaterThan(9_000_000);
  expect(read(text)).toEqual(clusters);
});
