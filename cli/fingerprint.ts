import { ElementError } from "../provider/client/errors";
import { quote } from "../provider/util/quote";
import { CONNECTION_FLAGS, type ConnectionFlags, connectorFor } from "./clusters/connection";
import type { Connector } from "./clusters/connector";
import { Subcommand } from "./command";
import { UsageError } from "./errors";
import { print } from "./io/standardOutput";

function checkSettings(connector: Connector): void {
  try {
    if (!connector.settings.endpoint) throw new UsageError("Name the cluster: fingerprint <endpoint>.");
  } catch (error) {
    throw error instanceof ElementError ? new UsageError(error.message) : error;
  }
}

async function run(endpoint: string | undefined, flags: ConnectionFlags): Promise<void> {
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
}

export const fingerprint = new Subcommand(
  "fingerprint",
  "Show a cluster's certificate, and how to pin it. It sends no credentials.",
)
  .argument("[endpoint]", "The cluster's management address.")
  .addOptions(CONNECTION_FLAGS)
  .action(run);
