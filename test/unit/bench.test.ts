import { runPluginAlone } from "../../dist/tools/bench/pluginAlone";
import { calls, simulator, usernames } from "../support/fixtures";

test("the benchmark of the plugin without an engine adds its admins, and removes them again", async () => {
  const sim = await simulator();
  await runPluginAlone(3, sim);
  expect(calls(sim, "AddClusterAdmin")).toHaveLength(3);
  expect(usernames(sim)).toEqual(["admin"]);
});
