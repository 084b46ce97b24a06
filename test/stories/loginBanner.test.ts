import { banner } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { HOST, storyStack } from "../support/stack";

test.each(["kept", "crlf", "trimmed"])(
  "a banner settles on a cluster whose line ends are %s",
  async (bannerLineEnds) => {
    const { sim, stack } = await storyStack({ quirks: { bannerLineEnds } });
    await stack.apply({ notice: banner("\uFEFFNur für Befugte.\r\n  立入禁止 🚫\r\n") });
    expect(sim.writes.map(({ params }) => params)).toEqual([
      { banner: "Nur für Befugte.\n  立入禁止 🚫\n", enabled: true },
    ]);
    expect((await stack.apply({ notice: banner("Nur für Befugte.\n  立入禁止 🚫") })).changes).toEqual({});
  },
);

test("an update sends only what changed, and delete disables and empties", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ notice: banner("One") });
  await stack.apply({ notice: banner("Two") });
  await stack.apply({ notice: banner("Two", { enabled: false }) });
  expect(sim.writes.slice(1).map(({ params }) => params)).toEqual([{ banner: "Two" }, { enabled: false }]);
  await stack.destroy();
  expect(sim.banner).toEqual({ banner: "", enabled: false });
});

test.each([
  ["banner", "Welcome!"],
  ["banner", ""],
  ["enabled", false],
])("%s set to %j is drift, and is repaired", async (property, value) => {
  const { sim, stack } = await storyStack();
  await stack.given({ notice: banner("Keep out") });
  sim.banner[property] = value;
  expect((await stack.drift()).diffs).toEqual({ notice: [property] });
  await stack.repair();
  expect(sim.banner).toEqual({ banner: "Keep out", enabled: true });
});

// A dynamic adoption takes nothing over.
const TAKING_OVER = HOST === "dynamic" ? [{}] : [{}, { import: "login-banner" }];

test.each(TAKING_OVER)("taking over with %j prints the text that it replaces", async (opts) => {
  const { sim, stack } = await storyStack();
  sim.banner = { banner: "Old\nwords", enabled: true };
  expect((await stack.apply({ notice: banner("New", {}, opts) }, { diff: true })).output).toMatch(/Old(\\n|\n.*)words/);
  expect(sim.banner.banner).toBe("New");
});

pulumiOnly(BECAUSE.ofRetain)("retainOnDelete keeps the banner", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ notice: banner("Stay", {}, { retainOnDelete: true }) });
  await stack.destroy();
  expect(sim.banner).toEqual({ banner: "Stay", enabled: true });
});

test("a banner that fits only some readings of the limit warns, and the cluster decides", async () => {
  const program = { notice: banner("🚫".repeat(3000)) };
  const lenient = await storyStack();
  expect((await lenient.stack.apply(program)).output).toContain("takes 12000 bytes");
  const strict = await storyStack({ quirks: { bannerUnit: "utf16" } });
  expect(await strict.stack.fails("up", program)).toContain("xExceededLimit");
  expect(strict.stack.resource("notice")).toBeUndefined();
});

test("garbled text is adopted where the cluster has it already, and never written", async () => {
  const { sim, stack } = await storyStack();
  const program = { notice: banner("Zutritt f\uFFFDr Befugte\r\n", {}, { import: "banner" }) };
  expect(await stack.fails("up", program)).toContain("wrong encoding");
  expect(sim.writes).toEqual([]);
  sim.banner = { banner: "Zutritt f\uFFFDr Befugte\r\n", enabled: true };
  await stack.apply(program, { refresh: true });
  await stack.apply({ notice: banner("Zutritt f\uFFFDr Befugte\r\n") });
  expect(sim.writes).toEqual([]);
});

test("an empty text, as from an empty file, erases no banner unless that is turned off too", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ notice: banner("Keep out") });
  expect(await stack.fails("up", { notice: banner("\n") })).toContain("banner is empty");
  expect(sim.banner.banner).toBe("Keep out");
  await stack.apply({ notice: banner("", { enabled: false }) });
  expect(sim.banner).toEqual({ banner: "", enabled: false });
});
