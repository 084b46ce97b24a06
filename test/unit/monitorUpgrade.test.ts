// A monitor that version 0.3.0 has saved has no bookmark, and only the time of its last saved look.
import { DynamicHost } from "../../provider/hosts/pulumi/dynamic/host";
import { unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";
import { configSources } from "../../provider/hosts/pulumi/settings";
import { settingsOf, simulator } from "../support/fixtures";
import { setBanner } from "../support/monitor";

const HOUR = 3_600_000;

function monitorOn(sim) {
  const sources = configSources({ get: (name) => settingsOf(sim)[name], env: {} });
  return new DynamicHost(sources, () => {}, { exportStack: async () => ({ deployment: {} }) }).provider(
    "AccessMonitor",
  );
}

test.each([
  ["reaches back to it", 0, 2, 0],
  ["reaches back to it, on a fast clock", 72, 2, 0],
  ["starts after it", 0, 0.5, 1],
  ["starts after it, on a slow clock", -2, 0.5, 1],
])("with a last look an hour ago and a log that %s", async (_, clockHours, logHours, gaps) => {
  const sim = await simulator();
  const { id, outs } = await monitorOn(sim).create({ reviewedUntil: "2026-01-01", trustedUsers: [] });
  const old = { ...unwrapSecrets(outs), __seenAt: Date.now() - HOUR };
  delete old.__bookmark;
  delete old.allowGaps;

  sim.clockOffsetMs = (clockHours - logHours) * HOUR;
  for (let n = 0; n < 4100; n++) setBanner(sim, { user: "admin" });
  sim.clockOffsetMs = clockHours * HOUR;
  const { props } = await monitorOn(sim).read(id, old);
  expect(props.changes).toEqual(Array(gaps).fill(expect.stringContaining("The event log lost events")));
  expect(props.__bookmark.eventId).toBe(4100);
});
