// The HTML report in a browser. Set SCREENSHOTS to a folder to keep a picture of each page.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterTest } from "../support/cleanUp";
import { BACKUP } from "../support/drift";
import { ldapOnCluster } from "../support/fixtures";
import { clustersFileOf, COMMANDS, fleet, forwardLog, HOSTILE_NAMES, LOGIN, typeCommands } from "../support/fleet";
import { folderWith } from "../support/folder";
import { ago, arrival, HOUR, hourly, textOf } from "../support/syslog";
import { exec } from "../support/processes";

/** The width of a landscape A4 page inside the report's margins. */
const PRINTED_WIDTH = 1030;

let browser;

beforeAll(async () => {
  const executablePath = (await exec("sh", ["-c", "command -v chromium"])).stdout.trim();
  if (executablePath === "") throw new Error("This test needs chromium on the PATH.");
  browser = await chromium.launch({ executablePath });
});

afterAll(() => browser?.close());

/** Opens a report. `events` collects whatever a page that only shows text must never cause. */
async function open({ stdout }, options) {
  const url = pathToFileURL(join(folderWith({ "report.html": stdout }), "report.html")).href;
  const page = await browser.newPage({ viewport: { width: 1100, height: 900 }, ...options });
  afterTest(() => page.close());
  const events = [];
  for (const kind of ["dialog", "pageerror", "console"])
    page.on(kind, (event) => events.push(`${kind} ${event.text?.() ?? event}`));
  page.on("request", (request) => request.url() === url || events.push(request.url()));
  await page.goto(url);
  return { page, events };
}

const keepPicture = (page, name, options) =>
  process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), ...options });

const gridRows = async (page) =>
  (await page.locator(".grid tbody tr:visible").allInnerTexts()).map((row) => row.replaceAll("\t", "|"));

async function threeClusters() {
  const { sims, london, paris, oslo, json } = await fleet({ london: {}, paris: {}, oslo: {} });
  for (const sim of Object.values(sims)) {
    sim.ldap = ldapOnCluster();
    sim.banner = { banner: "Authorised use only.\r\nAll access is logged.\n", enabled: true };
    forwardLog(sim);
    sim.addAdmin({ username: "backup", access: ["clusterAdmins", "volumes"] });
    sim.addAdmin({ username: "monitoring", access: ["read", "reporting"] });
    sim.addAdmin({ username: "cn=storage,ou=groups,dc=example", authMethod: "Ldap", access: ["volumes", "accounts"] });
  }
  london.addAdmin({ username: "joe", access: ["read"], attributes: { expiresAt: "2026-11-30" } });
  paris.addAdmin({ username: "joe", access: ["read"] });
  const earlier = JSON.stringify(await json());
  paris.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 5, access: ["administrator"] });
  oslo.callAs(BACKUP, "EnableClusterSsh", { duration: "08:00:00" });
  const temporary = { username: "temp", password: "for-one-night", access: ["administrator"], acceptEula: true };
  oslo.callAs(BACKUP, "RemoveClusterAdmin", oslo.callAs(BACKUP, "AddClusterAdmin", temporary));
  const inUse = (...users) =>
    textOf([
      ...hourly(92).map((line) => line.replace("metrics", "monitoring")),
      ...users.map((user) => arrival(ago(HOUR), user)),
    ]);
  const logs = { "london.log": inUse("backup"), "paris.log": inUse("backup", "joe"), "oslo.log": inUse("backup") };
  // The page names its files, and the README's picture of it must not have this machine's paths.
  const cwd = folderWith({ ...logs, "2026-q3.json": earlier, "clusters.json": clustersFileOf(sims) });
  const flags = Object.keys(sims).map((name) => `--syslog ${name}=${name}.log`);
  return typeCommands(
    `npx pulumi-netapp-element report --clusters clusters.json --format html --compare 2026-q3.json ${flags.join(" ")}`,
    cwd,
    LOGIN,
  );
}

test("the filter box keeps a person's rows, or a cluster's, and the page loads nothing", async () => {
  const { page, events } = await open(await threeClusters());
  await keepPicture(page, "three", { fullPage: true });
  await keepPicture(page, "report", { fullPage: true, clip: { x: 0, y: 0, width: 1100, height: 975 } });
  expect(await gridRows(page)).toHaveLength(5);
  expect(await page.locator("body").innerText()).toMatch(
    /oslo: The admin "temp" came and went.*london: "joe" has passed its end/s,
  );
  await page.getByLabel("Filter").fill("JOE");
  expect(await gridRows(page)).toEqual(["joe local|R read|A administrator|"]);
  expect(await page.locator(".timeline li:visible").allInnerTexts()).toEqual([
    expect.stringContaining('gave the admin "joe"'),
  ]);
  await page.getByLabel("Filter").fill("oslo");
  expect([(await gridRows(page)).length, await page.locator(".accounts:visible").count()]).toEqual([4, 1]);
  expect(events).toEqual([]);
});

test("without scripts and without colour, every level of access can still be read", async () => {
  const { page } = await open(await threeClusters(), { javaScriptEnabled: false, forcedColors: "active" });
  await keepPicture(page, "plain");
  expect((await gridRows(page)).map((row) => row.split("|")[1][0])).toEqual(["A", "M", "W", "R", "R"]);
  expect(await page.getByLabel("Filter").isVisible()).toBe(false);
});

test("a log line has its time once, the banner has no escape, and a printed page has the title and its number", async () => {
  const { page } = await open(await threeClusters());
  if (process.env.SCREENSHOTS)
    await page.pdf({ path: join(process.env.SCREENSHOTS, "three.pdf"), preferCSSPageSize: true });
  const lines = await page.locator(".timeline li").allInnerTexts();
  expect(lines.filter((line) => line.includes("joe"))[0].match(/\d\d:\d\d\b(?!:)/g)).toHaveLength(1);
  expect(await page.locator("body").innerText()).toContain('says "Authorised use only. All access is logged."');
  const margins = await page.evaluate(
    "[...[...document.styleSheets[0].cssRules].find((rule) => rule instanceof CSSPageRule).cssRules].map(({ style }) => style.content)",
  );
  expect(margins).toEqual([JSON.stringify(await page.title()), '"Page " counter(page) " of " counter(pages)']);
});

test("on a phone the page fits, and no word of a table is broken", async () => {
  const { page } = await open(await threeClusters(), { viewport: { width: 375, height: 800 } });
  await keepPicture(page, "phone", { fullPage: true });
  const broken = await page.evaluate(`{
    const [walker, range, words] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), new Range(), []];
    while (walker.nextNode()) {
      if (!walker.currentNode.parentElement.closest("table")) continue;
      for (const { 0: word, index } of walker.currentNode.data.matchAll(/\\w+/g)) {
        range.setStart(walker.currentNode, index);
        range.setEnd(walker.currentNode, index + word.length);
        if (range.getClientRects().length > 1) words.push(word);
      }
    }
    words;
  }`);
  expect([broken, await page.evaluate("document.documentElement.scrollWidth")]).toEqual([[], 375]);
});

test("names from a cluster stay text", async () => {
  const { east, run } = await fleet({ east: {} });
  for (const username of HOSTILE_NAMES) {
    east.callAs({ user: username }, "AddClusterAdmin", {
      username,
      password: "password",
      access: [],
      acceptEula: true,
    });
    east.admin(username).access = [username];
  }
  east.banner = { banner: HOSTILE_NAMES.slice(6).join(""), enabled: true };
  const { page, events } = await open(await run(["report", "--format", "html"], { "<i>east": east }));
  await keepPicture(page, "hostile", { fullPage: true });
  expect([events, await page.locator("img, i, [onerror]").count(), await page.locator("script").count()]).toEqual([
    [],
    0,
    1,
  ]);
  expect(await page.locator(".grid bdi").allInnerTexts()).toEqual(
    expect.arrayContaining(["<img src=x onerror=alert(1)>", 'o"brien, jr', '"admin\\u200b"', COMMANDS]),
  );
});

test("a hundred clusters fit the width of a printed page, and one that is down shows as not read", async () => {
  const { sims, run } = await fleet(
    Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`site-${n}-production`, {}])),
  );
  Object.values(sims).forEach((sim, n) => {
    for (let k = 0; k < 12; k++)
      if ((n + k) % 5 > 0)
        sim.addAdmin({ username: `user${k}`, access: [["read"], ["volumes"], ["administrator"]][k % 3] });
  });
  await sims["site-7-production"].stop();
  const { page } = await open(await run(["report", "--format", "html"]), {
    viewport: { width: PRINTED_WIDTH, height: 1400 },
  });
  await page.emulateMedia({ media: "print" });
  await keepPicture(page, "hundred");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PRINTED_WIDTH);
  expect(await page.locator(".grid thead th").count()).toBe(104);
  expect([await page.locator(".grid .unread").count(), await page.getByLabel("Filter").isVisible()]).toEqual([
    13,
    false,
  ]);
});
