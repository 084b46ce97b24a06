import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:tls";
import { afterTest } from "./cleanUp";

/** Puts a certificate with a 1,024-bit RSA key in front of a simulator. Resolves to the settings that reach it. */
export async function behindShortKey(sim) {
  const request = "req -x509 -newkey rsa:1024 -nodes -subj /CN=old -keyout -".split(" ");
  const pem = execFileSync("openssl", request, { encoding: "utf8", stdio: "pipe" });
  const sockets = [];
  const server = createServer({ key: pem, cert: pem, ciphers: "DEFAULT@SECLEVEL=0" }, (outer) => {
    const inner = connect({ host: "127.0.0.1", port: Number(sim.endpoint.split(":")[1]), ca: sim.caCertificate });
    for (const socket of [outer, inner]) sockets.push(socket.on("error", () => {}));
    outer.pipe(inner).pipe(outer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => [server.close(), sockets.forEach((socket) => socket.destroy())]);
  return { endpoint: `127.0.0.1:${server.address().port}`, fingerprint: new X509Certificate(pem).fingerprint256 };
}
