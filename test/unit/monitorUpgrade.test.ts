// A monitor that version 0.3.0 has saved has no bookmark, and only the time of its last saved look. Up to version 0.4.0, it
// trusted a login as the primary admin.
import { DynamicHost } from "../../provider/hosts/pulumi/dynamic/host";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { configSources } from "../../provider/hosts/pulumi/settings";
import { settingsOf, simulator } from "../support/fixtures";
import { setBanner } from "../support/monitor";

const HOUR = 3_600_000;

function monitorOn(sim, log = () => {}, exportStack = async () => ({ deployment: {} })) {
  const sources = configSources({ get: (name) => settingsOf(sim)[name], env: {} });
  return new DynamicHost(sources, log, { exportStack }).provider("AccessMonitor");
}

test.each([
  ["reaches back to it", 0, 2, 0],
  ["reaches back to it, on a fast clock", 72, 2, 0],
  ["starts after it", 0, 0.5, 1],
  ["starts after it, on a slow clock", -2, 0.5, 1],
])("with a last look an hour ago and a log that %s", async (_, clockHours, logHours, gaps) => {
  const sim = await simulator();
  const { id, outs } = await monitorOn(sim).create({ reviewedUntil: "2026-01-01", trustedUsers: ["admin"] });
  const old = { ...unwrapSecrets(outs), __seenAt: Date.now() - HOUR };
  delete old.__stateVersion;
  delete old.__bookmark;
  delete old.__primaryTrustedUntil;
  delete old.allowGaps;

  sim.clockOffsetMs = (clockHours - logHours) * HOUR;
  for (let n = 0; n < 4100; n++) setBanner(sim, { user: "admin" });
  sim.clockOffsetMs = clockHours * HOUR;
  const { props } = await monitorOn(sim).read(id, old);
  expect(props.changes).toEqual(Array(gaps).fill(expect.stringContaining("The event log lost events")));
  expect(props.__bookmark.eventId).toBe(4100);
});

test.each([
  ["0.3.0", { __bookmark: undefined }],
  ["0.4.0", {}],
])("the primary admin's changes that version %s has passed stay passed, and later ones count", async (_, lacking) => {
  const sim = await simulator();
  sim.clockOffsetMs = -HOUR;
  setBanner(sim, { user: "admin" });
  sim.clockOffsetMs = 0;
  const { id, outs } = await monitorOn(sim).create({ reviewedUntil: "2026-01-01", trustedUsers: ["admin"] });
  const old = {
    ...unwrapSecrets(outs),
    trustedUsers: [],
    __stateVersion: undefined,
    __primaryTrustedUntil: undefined,
    __seenAt: Date.now() - 60_000,
  };
  const saved = unwrapSecrets((await monitorOn(sim).read(id, { ...old, ...lacking })).props);
  expect(saved.changes).toEqual([]);

  sim.callAs({ user: "admin" }, "EnableClusterSsh", { duration: "01:00:00" });
  const { props } = await monitorOn(sim).read(id, saved);
  expect(props.changes).toEqual([expect.stringContaining('"admin" turned cluster SSH on')]);
});

test("a change that version 0.3.0 has saved does not show an author whose name may be secret", async () => {
  const sim = await simulator();
  const { id, outs } = await monitorOn(sim).create({ reviewedUntil: "2026-01-01", trustedUsers: ["admin"] });
  const old = {
    ...unwrapSecrets(outs),
    __stateVersion: undefined,
    changes: ['"ann" turned cluster SSH on.'],
    __events: [{ key: "7", time: Date.parse("2026-03-01"), user: "ann" }],
  };
  const warnings = [];
  const monitor = monitorOn(
    sim,
    (_, text) => warnings.push(text),
    () => Promise.reject(new Error("no CLI")),
  );
  const { props, inputs } = unwrapSecrets(await monitor.read(id, old));
  await monitor.diff(id, props, inputs);
  expect(warnings).toContainEqual(expect.stringContaining("[secret] turned cluster SSH on."));
});
