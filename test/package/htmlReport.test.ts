// The HTML report in a browser. Set SCREENSHOTS to a folder to keep a picture of each page.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterTest } from "../support/cleanUp";
import { BACKUP } from "../support/drift";
import { ldapOnCluster } from "../support/fixtures";
import { fleet, HOSTILE_NAMES, saved } from "../support/fleet";
import { folderWith } from "../support/folder";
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
  const { sims, london, paris, oslo, run, json } = await fleet({ london: {}, paris: {}, oslo: {} });
  for (const sim of Object.values(sims)) {
    sim.ldap = ldapOnCluster();
    sim.addAdmin({ username: "backup", access: ["clusterAdmins", "volumes"] });
    sim.addAdmin({ username: "monitoring", access: ["read", "reporting"] });
    sim.addAdmin({ username: "cn=storage,ou=groups,dc=example", authMethod: "Ldap", access: ["volumes", "accounts"] });
  }
  for (const sim of [london, paris]) sim.addAdmin({ username: "joe", access: ["read"] });
  const earlier = saved(await json());
  paris.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 5, access: ["administrator"] });
  oslo.callAs(BACKUP, "EnableClusterSsh", { duration: "08:00:00" });
  return run(["report", "--format", "html", "--compare", earlier]);
}

test("the filter box keeps a person's rows, or a cluster's, and the page loads nothing", async () => {
  const { page, events } = await open(await threeClusters());
  await keepPicture(page, "three", { fullPage: true });
  await keepPicture(page, "report", { fullPage: true, clip: { x: 0, y: 0, width: 1100, height: 920 } });
  expect(await gridRows(page)).toHaveLength(5);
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
    expect.arrayContaining(["<img src=x onerror=alert(1)>", 'o"brien, jr', '"admin\\u200b"']),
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
