// The handshake, the TLS and the life of a provider's process.
import { X509Certificate } from "node:crypto";
import { type AddressInfo, createServer, type Server as Listener, type Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { Server, ServerCredentials, type handleUnaryCall } from "@grpc/grpc-js";
import { selfSign } from "../../util/certificate";
import { exitWithEngine } from "../watchdog";
import { describeMethod, type Request, type Service } from "./protocol";

/** The CLI's own limit on the size of a message. */
const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

/**
 * A listener that lets only the CLI in. `announced` is our certificate in the handshake's form: base64 without padding.
 * It compares the CLI's certificate itself, because naming any CA makes Node load all of its roots, which is slow.
 */
function listenerFor(accept: (socket: Socket) => void): { listener: Listener; announced: string } {
  const { PLUGIN_CLIENT_CERT } = process.env;
  if (!PLUGIN_CLIENT_CERT) return { listener: createServer({ noDelay: true }, accept), announced: "" };
  // The CLI expects this name, whatever the address.
  const { key, certificate } = selfSign({ commonName: "localhost", dnsName: "localhost", validDays: 1 });
  const expected = new X509Certificate(PLUGIN_CLIENT_CERT);
  const options = { key, cert: certificate.toString(), ALPNProtocols: ["h2"], noDelay: true };
  const listener = createTlsServer({ ...options, ca: [], requestCert: true, rejectUnauthorized: false }, (socket) => {
    if (socket.getPeerX509Certificate()?.raw.equals(expected.raw)) accept(socket);
    else socket.destroy();
  });
  return { listener, announced: certificate.raw.toString("base64").replace(/=+$/, "") };
}

/** Serves a provider on loopback, and tells the CLI where. */
export function serve(service: Service, cliPid: number | undefined): void {
  if (!process.env.TF_PLUGIN_MAGIC_COOKIE) {
    console.error("This is a provider for Terraform and OpenTofu, which start it themselves.");
    process.exit(1);
  }
  // These signals reach the CLI too. It sends StopProvider, and waits for the writes that are under way so that it can save them.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
  exitWithEngine(cliPid);
  const server = new Server({ "grpc.max_receive_message_length": MAX_MESSAGE_BYTES, "grpc.enable_channelz": 0 });
  const add = (path: string, name: string, answer: (request: Request) => unknown): void => {
    const handle: handleUnaryCall<Request, unknown> = ({ request }, reply) => {
      void Promise.resolve(answer(request)).then((response) => {
        reply(null, response);
      });
    };
    server.addService({ [name]: describeMethod(path, name) }, { [name]: handle });
  };
  for (const [name, answer] of Object.entries(service)) add("tfplugin6.Provider", name, answer);
  // Unless the process ends on this call, the CLI waits for two seconds and then kills it.
  add("plugin.GRPCController", "Shutdown", () => process.exit(0));

  const injector = server.createConnectionInjector(ServerCredentials.createInsecure());
  const { listener, announced } = listenerFor((socket) => {
    injector.injectConnection(socket);
  });
  listener.listen(0, "127.0.0.1", () => {
    process.stdout.write(`1|6|tcp|127.0.0.1:${(listener.address() as AddressInfo).port}|grpc|${announced}\n`);
  });
}
