// Pulumi's CLI streams each step to an address that a variable can name, as it does for the Automation API. The events have no
// secret in them. A file would not do, because each run of the CLI empties it.
import type { Socket } from "node:net";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { type sendUnaryData, Server, ServerCredentials, type ServerReadableStream } from "@grpc/grpc-js";
import { type Message, parse } from "protobufjs";
import { tryParseJson } from "../../provider/util/json";
import type { EngineEvent } from "./pulumi/events";

const EVENT_REQUEST = parse('syntax = "proto3"; message EventRequest { string event = 1; }').root.lookupType(
  "EventRequest",
);

interface EventRequest {
  event: string;
}

const decode = (bytes: Buffer): EventRequest => EVENT_REQUEST.decode(bytes) as Message & EventRequest;
const encodeEmpty = (): Buffer => Buffer.alloc(0);

/** How long the last events may take to arrive once the command has ended. */
const DRAIN_MS = 2000;

// Most events are of no interest, and parsing them all would be slow. Inside a JSON string, these quotes would be escaped.
const OF_NO_INTEREST =
  /^\{"sequence":\d+,"timestamp":\d+,"(diagnosticEvent":.*"severity":"debug"|resOutputsEvent":\{"metadata":\{"op":"refresh")/s;

export interface EventReceiver {
  accept: (socket: Socket) => void;
  /** Resolves to the events of each run of the engine, in the order in which they began. One that is not JSON is `undefined`. */
  finish: () => Promise<(EngineEvent | undefined)[][]>;
}

export function receiveEvents(): EventReceiver {
  const runs: (EngineEvent | undefined)[][] = [];

  function streamEvents(call: ServerReadableStream<EventRequest, null>, respond: sendUnaryData<null>): void {
    const events: (EngineEvent | undefined)[] = [];
    runs.push(events);
    call.on("data", ({ event }: EventRequest) => {
      if (OF_NO_INTEREST.test(event)) return;
      const parsed = tryParseJson(event) as EngineEvent | undefined;
      events.push(parsed && { ...parsed, receivedAt: Date.now() });
    });
    call.on("end", () => {
      respond(null, null);
    });
  }

  const server = new Server({ "grpc.max_receive_message_length": -1, "grpc.enable_channelz": 0 });
  server.register("/pulumirpc.Events/StreamEvents", streamEvents, encodeEmpty, decode, "clientStream");
  const injector = server.createConnectionInjector(ServerCredentials.createInsecure());

  async function finish(): ReturnType<EventReceiver["finish"]> {
    await Promise.race([promisify(server.tryShutdown.bind(server))(), setTimeout(DRAIN_MS, undefined, { ref: false })]);
    server.forceShutdown();
    return runs;
  }
  const accept = (socket: Socket): void => {
    injector.injectConnection(socket);
  };
  return { accept, finish };
}
