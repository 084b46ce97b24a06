// State keeps a resource's connection, and that may be one that the provider refuses.
import { admin, settingsOf } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { storyStack } from "../support/stack";

pulumiOnly(BECAUSE.ofTarget)("a saved connection whose empty value is refused can be put right", async () => {
  const { sim, stack } = await storyStack();
  const joe = (previousPassword) => ({
    joe: admin("joe", { connection: { ...settingsOf(sim), password: undefined, previousPassword } }),
  });
  await stack.succeeds("up", joe(""));
  stack.engine.setEnv({ ELEMENTSW_PREVIOUS_PASSWORD: "an old one" });
  expect(await stack.fails("preview")).toContain(
    "connection.previousPassword is empty, and ELEMENTSW_PREVIOUS_PASSWORD would take its place.",
  );
  await stack.apply(joe(undefined));
});

pulumiOnly(BECAUSE.ofTarget)("a connection's password that ends in a line break fails the preview", async () => {
  const { sim, stack } = await storyStack();
  const connection = { ...settingsOf(sim), password: `${sim.password}\n` };
  expect(await stack.fails("preview", { joe: admin("joe", { connection }) })).toContain(
    "connection.password ends in a line break",
  );
});
