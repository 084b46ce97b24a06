// Nothing that someone does on the cluster may fail the check, or stop the repair of something else.
import { UNKNOWN_MARKERS } from "../../provider/util/storableText";
import { admin, allowlist, banner, usernames } from "../support/fixtures";
import { storyStack } from "../support/stack";

test("text that Pulumi cannot carry, or would act on, is drift like any other", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", {
    joe: admin("joe"),
    ann: admin("ann", {}, { ignoreChanges: ["attributes"] }),
    notice: banner("Keep out"),
    only: allowlist(["joe", "ann"], { removeUnlisted: true }),
  });
  const texts = ["ends in \\", '\\"]', "*", "", "a.b[0]", "line\nbreak", "half \ud800", "\0", ...UNKNOWN_MARKERS];
  const attributes = {
    ...Object.fromEntries(texts.map((text) => [text, text])),
    deep: JSON.parse("[".repeat(110) + "]".repeat(110)),
  };
  Object.assign(sim.admin("joe"), { access: ["administrator"], attributes });
  sim.admin("ann").attributes = attributes;
  sim.banner.banner = texts[8];
  for (const username of texts.slice(6, 9)) sim.addAdmin({ username });

  await stack.drift({ diff: true });
  await stack.repair();
  expect([sim.admin("joe").access, sim.admin("joe").attributes]).toEqual([["read"], {}]);
  expect([usernames(sim), sim.banner.banner]).toEqual([["admin", "ann", "joe"], "Keep out"]);
});
