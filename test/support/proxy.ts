import { once } from "node:events";
import { createServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { makeCertificate } from "../../simulator/certificate";
import { afterTest } from "./cleanUp";
import { folderWith } from "./folder";

/** Only the proxy knows where this name leads. */
export const BEHIND_PROXY = "element.invalid:443";

/** Starts an https:// proxy whose tunnels all end at the simulator. Resolves to its variables and the file of its CA. */
export async function httpsProxyTo(sim, host = "localhost") {
  const certificate = makeCertificate(true);
  const server = createServer(certificate).on("connect", (_, socket) => {
    const port = Number(sim.endpoint.split(":")[1]);
    const upstream = connect(port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    socket.on("error", () => upstream.destroy()).pipe(upstream);
    upstream.on("error", () => socket.destroy()).pipe(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => server.close());
  return {
    env: { https_proxy: `https://${host}:${server.address().port}`, no_proxy: "other.invalid" },
    caFile: join(folderWith({ "ca.pem": certificate.cert }), "ca.pem"),
  };
}
