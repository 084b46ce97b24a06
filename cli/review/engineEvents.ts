// Pulumi shows a provider none of a plan's deletes. But its CLI streams each step to an address that a variable can name, as it
// does for the Automation API. The events have no secret in them. A file would not do, because each run of the CLI empties it.
//
// The service has one method, whose message has one field. Loading a gRPC library for that would take most of the time that a
// review may add to a check, so this file reads the frames itself.
import { once } from "node:events";
import { createServer, type Http2Session, type ServerHttp2Stream } from "node:http2";
import type { AddressInfo } from "node:net";
import { TYPE_PREFIXES } from "../../provider/hosts/pulumi/urn";

/** A frame starts with a flag and the length of its message. */
const HEADER_BYTES = 5;

/** With HTTP/2's usual 64 kB, the engine would often have to wait for this process. */
const WINDOW_BYTES = 16 * 1024 * 1024;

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

/** The text of a message, which follows the field's tag and its length. Each byte of that length but the last has its top bit set. */
const textOf = (message: Buffer): string =>
  message.toString("utf8", message.findIndex((byte, index) => index > 0 && byte < 0x80) + 1);

async function receive(events: EngineEvents, stream: ServerHttp2Stream): Promise<void> {
  events.runs++;
  let [rest, isWhole] = [Buffer.alloc(0), false];
  stream.on("data", (chunk: Buffer) => {
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= HEADER_BYTES && rest.length >= HEADER_BYTES + rest.readUInt32BE(1)) {
      const end = HEADER_BYTES + rest.readUInt32BE(1);
      const text = textOf(rest.subarray(HEADER_BYTES, end));
      // The engine ends each run with this event, whatever the outcome.
      isWhole = text.includes('"cancelEvent":');
      take(events, text);
      rest = rest.subarray(end);
    }
  });
  stream.on("end", () => {
    if (stream.closed || stream.destroyed) return;
    stream.respond({ ":status": 200, "content-type": "application/grpc" }, { waitForTrailers: true });
    stream.once("wantTrailers", () => {
      stream.sendTrailers({ "grpc-status": "0" });
    });
    stream.end(Buffer.alloc(HEADER_BYTES));
  });
  stream.on("error", () => undefined);
  await new Promise((resolve) => stream.once("close", resolve));
  if (!isWhole) events.isDamaged = true;
}

/** Listens on loopback. `env` makes each Pulumi CLI that inherits it send its events here. */
export async function listenToEngine(): Promise<{ env: NodeJS.ProcessEnv; finish: () => Promise<EngineEvents> }> {
  const events: EngineEvents = { runs: 0, isDamaged: false, hasCalledProvider: false, deletes: [] };
  const [streams, sessions] = [[] as Promise<void>[], [] as Http2Session[]];
  const server = createServer({ settings: { initialWindowSize: WINDOW_BYTES }, maxSessionMemory: 1000 })
    .on("session", (session) => {
      session.setLocalWindowSize(WINDOW_BYTES);
      sessions.push(session);
    })
    .on("stream", (stream: ServerHttp2Stream) => streams.push(receive(events, stream)));
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const { port } = server.address() as AddressInfo;

  async function finish(): Promise<EngineEvents> {
    const endSessions = (): void => {
      for (const session of sessions) session.destroy();
    };
    const timer = setTimeout(endSessions, DRAIN_MS);
    await Promise.all(streams);
    clearTimeout(timer);
    endSessions();
    server.close();
    return events;
  }
  // The CLI has the flag --event-log only among its debug commands.
  return { env: { PULUMI_DEBUG_COMMANDS: "true", PULUMI_OPTION_EVENT_LOG: `tcp://127.0.0.1:${port}` }, finish };
}
