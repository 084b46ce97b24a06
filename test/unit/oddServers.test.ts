// Servers that answer in ways which no HTTP client expects.
import { once } from "node:events";
import { createServer } from "node:tls";
import { makeCertificate } from "../../simulator/certificate";
import { afterTest } from "../support/cleanUp";
import { LOGIN, saved } from "../support/fleet";
import { cli } from "../support/processes";

async function answering(reply) {
  const server = createServer(makeCertificate(true), (socket) => {
    socket.on("error", () => undefined).on("data", () => socket.write(reply));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

test.each([
  ["HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n", /HTTP 101/],
  ["HTTP/1.1 101 Switching Protocols\r\n\r\n", /HTTP 101|no answer came in time/],
  ["HTTP/1.1 100 Continue\r\n\r\n", /no answer came in time/],
  ["HTTP/1.1 204 No Content\r\n\r\n", /HTTP 204/],
  ["SSH-2.0-OpenSSH\r\n", /does not speak HTTPS/],
])("the answer %j fails each command with its reason", async (reply, reason) => {
  const flags = ["--endpoint", await answering(reply), "--insecure", "--timeout-seconds=1", "--retry-seconds=0"];
  const earlier = saved({ version: 1, takenAt: "2026-01-01T00:00:00Z", clusters: [] });
  const commands = [["report", "--format=json", "--compare", earlier, "--expect-no-changes"], ["import"]];
  for (const { code, stdout, stderr } of await Promise.all(commands.map((each) => cli([...each, ...flags], LOGIN)))) {
    expect([code, stdout + stderr]).toEqual([1, expect.stringMatching(reason)]);
  }
});
