import { ElementError } from "../provider/client/errors";
import { quote } from "../provider/util/quote";
import { CONNECTION_FLAGS, connectorFor } from "./clusters/connection";
import type { Connector } from "./clusters/connector";
import { type Command, print, UsageError } from "./command";

function checkSettings(connector: Connector): void {
  try {
    if (!connector.settings.endpoint) throw new UsageError("Name the cluster: fingerprint <endpoint>.");
  } catch (error) {
    throw error instanceof ElementError ? new UsageError(error.message) : error;
  }
}

export const fingerprint: Command = {
  usage: "fingerprint <endpoint>",
  summary: "Show a cluster's certificate, and how to pin it. It sends no credentials.",
  flags: CONNECTION_FLAGS,
  maxArguments: 1,

  async run(flags, [endpoint]) {
    const connector = connectorFor({ ...flags, endpoint: endpoint ?? flags.endpoint });
    checkSettings(connector);
    const { certificate } = await connector.fetchCertificate();

    const expiry = new Date(certificate.validTo);
    const subject = (certificate.subject as string | undefined) ?? "";
    print(`Subject:  ${quote(subject.replaceAll("\n", ", "))}`);
    print(`Expires:  ${expiry.toISOString().slice(0, 10)}${expiry < new Date() ? " (expired)" : ""}`);
    print(`SHA-256:  ${certificate.fingerprint256}`);
    print(
      "\nThis is the certificate that answered just now. Compare it with the one on the cluster, then trust it with:\n",
    );
    print(`  pulumi config set element:fingerprint ${certificate.fingerprint256}`);
  },
};
