// The address to which Pulumi's CLI sends its events.
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { setImmediate } from "node:timers/promises";
import type { EventReceiver } from "./engineEvents";

export interface Listener extends Pick<EventReceiver, "finish"> {
  /** Makes each Pulumi CLI that inherits these variables send its events here. */
  env: NodeJS.ProcessEnv;
}

/** Listens on loopback. */
export async function listenToEngine(): Promise<Listener> {
  const server = createServer({ noDelay: true });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // The gRPC library is slow to load, so the caller gets to start its command first.
  const receiver = setImmediate().then(async () => (await import("./engineEvents.js")).receiveEvents());
  server.on(
    "connection",
    (socket) =>
      void receiver.then(({ accept }) => {
        accept(socket);
      }),
  );
  const { port } = server.address() as AddressInfo;
  return {
    // The CLI has the flag --event-log only among its debug commands.
    env: { PULUMI_DEBUG_COMMANDS: "true", PULUMI_OPTION_EVENT_LOG: `tcp://127.0.0.1:${port}` },
    finish: async () => (await receiver).finish().finally(() => server.close()),
  };
}
