import { connectionSchema } from "../provider/client/connection";
import { ElementError, quote } from "../provider/client/errors";
import { handshake } from "../provider/client/tls";
import { flagOf } from "../provider/cluster/settings";
import { type Command, print, UsageError } from "./command";

const schema = connectionSchema.pick({ endpoint: true, timeoutSeconds: true });

export const fingerprint: Command = {
  usage: "fingerprint <endpoint>",
  summary: "Show a cluster's certificate and how to pin it. Sends no credentials.",
  flags: {
    endpoint: { value: "<address>", help: "In place of the argument. Default: ELEMENTSW_SERVER." },
    "timeout-seconds": { value: "<n>", help: "Default 30." },
  },
  maxArguments: 1,

  async run(flags, [argument]) {
    const given = [argument, flags.endpoint, process.env.ELEMENTSW_SERVER, process.env.SOLIDFIRE_SERVER].find(Boolean);
    if (!given) throw new UsageError("Name the cluster: fingerprint <endpoint>.");
    const parsed = schema.safeParse({ endpoint: given, timeoutSeconds: flags["timeout-seconds"] });
    if (!parsed.success) {
      const problems = parsed.error.issues.map(({ path, message }) => `${flagOf(String(path[0]))} ${message}.`);
      throw new UsageError(problems.join(" "));
    }

    const { endpoint, timeoutSeconds } = parsed.data;
    const socket = await handshake(endpoint, timeoutSeconds);
    const certificate = socket.getPeerX509Certificate();
    socket.destroy();
    if (!certificate) throw new ElementError(`${endpoint.address} showed no certificate.`);

    const expiry = new Date(certificate.validTo);
    const subject = (certificate.subject as string | undefined) ?? "";
    print(`Subject:  ${quote(subject.replaceAll("\n", ", "))}`);
    print(`Expires:  ${expiry.toISOString().slice(0, 10)}${expiry < new Date() ? " (expired)" : ""}`);
    print(`SHA-256:  ${certificate.fingerprint256}`);
    print("\nThis is what answered just now. Compare it with the certificate on the cluster, then trust it with:\n");
    print(`  pulumi config set element:fingerprint ${certificate.fingerprint256}`);
  },
};
