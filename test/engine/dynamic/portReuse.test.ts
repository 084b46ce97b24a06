// No test can choose an engine's port, so the program reaches its engine through a relay on a port that has failed before.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { LanguageServer } from "@pulumi/pulumi/automation/server";
import { awaitFeatureSupport, resetOptions } from "@pulumi/pulumi/runtime/settings";
import { withLocalStorage } from "@pulumi/pulumi/runtime/state";
import { afterTest } from "../../support/cleanUp";
import { admin, usernames } from "../../support/fixtures";
import { realStack } from "../../support/stack";

test("under jest, an engine on the port of one that is gone deletes nothing", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe") });

  let enginePort;
  const relay = createServer((socket) => {
    afterTest(() => socket.destroy());
    if (enginePort === undefined) return socket.destroy();
    const engine = connect(enginePort, "127.0.0.1");
    for (const end of [socket, engine]) end.on("error", () => socket.destroy());
    return socket.pipe(engine).pipe(socket);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  afterTest(() => void relay.close());
  const address = `127.0.0.1:${relay.address().port}`;

  const failOnce = () =>
    withLocalStorage(() => {
      resetOptions("test", "dev", 1, "", address, false, "organization");
      return awaitFeatureSupport();
    });
  const { run } = LanguageServer.prototype;
  const spy = jest.spyOn(LanguageServer.prototype, "run").mockImplementation(async function (call, respond) {
    await expect(failOnce()).rejects.toThrow("UNAVAILABLE");
    enginePort = Number(call.request.getMonitorAddress().split(":")[1]);
    call.request.setMonitorAddress(address);
    return run.call(this, call, respond);
  });
  afterTest(() => spy.mockRestore());

  await stack.succeeds("up", { joe: admin("joe"), ann: admin("ann") });
  expect([spy.mock.calls.length, usernames(sim)]).toEqual([1, ["admin", "ann", "joe"]]);
});
