import { ElementError } from "../provider/client/errors";
import { quote } from "../provider/util/quote";
import { CONNECTION_FLAGS, inspectorFor } from "./clusters/connection";
import type { Inspector } from "./clusters/inspector";
import { type Command, print, UsageError } from "./command";

function checkSettings(inspector: Inspector): void {
  try {
    if (!inspector.settings.endpoint) throw new UsageError("Name the cluster: fingerprint <endpoint>.");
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
    const inspector = inspectorFor({ ...flags, endpoint: endpoint ?? flags.endpoint });
    checkSettings(inspector);
    const { certificate } = await inspector.fetchCertificate();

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
