// Pulumi shows a provider none of a plan's deletes. But its CLI streams each step to an address that a variable can name, as it
// does for the Automation API. The events have no secret in them. A file would not do, because each run of the CLI empties it.
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { type sendUnaryData, Server, ServerCredentials, type ServerReadableStream } from "@grpc/grpc-js";
import { type Message, parse } from "protobufjs";
import { TYPE_PREFIXES } from "../../provider/hosts/pulumi/urn";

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

export interface EngineEvents {
  /** How many runs of the engine have sent their events, and whether the stream of one was cut off. */
  runs: number;
  isDamaged: boolean;
  /** Whether a step has asked something of this provider. */
  hasCalledProvider: boolean;
  /** The JSON of each event that announces a delete. */
  deletes: string[];
}

// Most events are of no interest, and parsing them all would be slow. Inside a JSON string, these quotes would be escaped.
const STEP = /"resourcePreEvent":\{"metadata":\{"op":"([\w-]+)"/;
const OUR_TYPES = TYPE_PREFIXES.map((prefix) => `"type":"${prefix}`);

function take(events: EngineEvents, text: string): void {
  const [, op] = STEP.exec(text) ?? [];
  if (op === undefined || !OUR_TYPES.some((type) => text.includes(type))) return;
  if (["create", "update", "replace", "refresh"].includes(op)) events.hasCalledProvider = true;
  if (op === "delete" || op === "delete-replaced") events.deletes.push(text);
}

/** Listens on loopback. `env` makes each Pulumi CLI that inherits it send its events here. */
export async function listenToEngine(): Promise<{ env: NodeJS.ProcessEnv; finish: () => Promise<EngineEvents> }> {
  const events: EngineEvents = { runs: 0, isDamaged: false, hasCalledProvider: false, deletes: [] };
  const unfinished = new Set<unknown>();

  function streamEvents(call: ServerReadableStream<EventRequest, null>, respond: sendUnaryData<null>): void {
    events.runs++;
    unfinished.add(call);
    call.on("data", ({ event }: EventRequest) => {
      // The engine ends each run with this event, whatever the outcome.
      if (event.includes('"cancelEvent":')) unfinished.delete(call);
      else unfinished.add(call);
      take(events, event);
    });
    call.on("end", () => {
      respond(null, null);
    });
  }

  const server = new Server({ "grpc.max_receive_message_length": -1, "grpc.enable_channelz": 0 });
  server.register("/pulumirpc.Events/StreamEvents", streamEvents, encodeEmpty, decode, "clientStream");
  const port = await promisify(server.bindAsync.bind(server))("127.0.0.1:0", ServerCredentials.createInsecure());

  async function finish(): Promise<EngineEvents> {
    await Promise.race([promisify(server.tryShutdown.bind(server))(), setTimeout(DRAIN_MS, undefined, { ref: false })]);
    server.forceShutdown();
    return { ...events, isDamaged: unfinished.size > 0 };
  }
  // The CLI has the flag --event-log only among its debug commands.
  return { env: { PULUMI_DEBUG_COMMANDS: "true", PULUMI_OPTION_EVENT_LOG: `tcp://127.0.0.1:${port}` }, finish };
}
