// Under Pulumi, a monitor learns of its predecessor and of secret usernames from the stack's state, which may be unreadable.
import { monitor } from "../support/fixtures";
import { linesIn, setBanner, start } from "../support/monitor";

const BANNER = '"backup" changed the login banner';

test("without the stack's state, a monitor whose log has rolled over is not renamed", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor({ allowGaps: true }) });
  setBanner(sim);
  setBanner(sim, { user: "svc" });
  await stack.succeeds("refresh");
  sim.events.shift();
  stack.engine.setEnv({ PATH: "" });
  expect(await stack.fails("up", { renamed: monitor({ allowGaps: true }) })).toMatch(
    /would drop. Put `pulumi` on the PATH/,
  );
  stack.engine.setEnv({ PATH: undefined });
  await stack.succeeds("up");
  expect(linesIn((await stack.drift()).output)).toEqual([BANNER]);
});

test("without the stack's state, a check shows no username, and says how to see them", async () => {
  const { sim, stack } = await start();
  await stack.given({ watch: monitor() });
  setBanner(sim);
  stack.engine.setEnv({ PATH: "" });
  const { output } = await stack.drift();
  expect(linesIn(output)).toEqual(["[secret] changed the login banner"]);
  expect(output).toMatch(/Usernames are hidden.* Put `pulumi` on the PATH/);
  stack.engine.setEnv({ PATH: undefined });
  expect(linesIn((await stack.drift()).output)).toEqual([BANNER]);
});
