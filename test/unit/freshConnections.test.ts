import { once } from "node:events";
import { createServer } from "node:http2";
import { awaitFeatureSupport, resetOptions } from "@pulumi/pulumi/runtime/settings";
import { withLocalStorage } from "@pulumi/pulumi/runtime/state";
import { useFreshConnections } from "../../sdk/freshConnections";
import { afterTest } from "../support/cleanUp";

const UNIMPLEMENTED = { ":status": 200, "content-type": "application/grpc", "grpc-status": "12" };

/** The first thing that an inline program asks of the engine. */
const greet = (port) =>
  withLocalStorage(() => {
    resetOptions("project", "stack", 1, "", `127.0.0.1:${port}`, false, "organization");
    return awaitFeatureSupport();
  });

test("an inline program reaches an engine that has the port of one that is gone", async () => {
  useFreshConnections();
  let calls = 0;
  const sockets = [];
  const engine = createServer().on("stream", (stream) => {
    calls++;
    stream.respond(UNIMPLEMENTED, { endStream: true });
  });
  const hangUp = (socket) => socket.destroy();
  engine.prependListener("connection", hangUp).on("connection", (socket) => sockets.push(socket));
  await once(engine.listen(0, "127.0.0.1"), "listening");
  afterTest(() => {
    engine.close();
    sockets.forEach(hangUp);
  });
  const { port } = engine.address();

  await expect(greet(port)).rejects.toThrow("UNAVAILABLE");
  engine.off("connection", hangUp);
  await greet(port);
  expect(calls).toBeGreaterThan(0);
});
