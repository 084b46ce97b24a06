// The flags by which every command reaches a cluster.
import { X509Certificate } from "node:crypto";
import { Option } from "commander";
import type { SettingName } from "../../provider/client/connection";
import { FileError, readSmallFile, textOfFile } from "../../provider/util/files";
import { Connector } from "./connector";

const PEM_START = "-----BEGIN";

/** Each flag has the name of its setting, and is checked with the other settings. */
export type ConnectionFlags = {
  [Name in Exclude<SettingName, "password" | "previousPassword" | "insecure">]?: string;
} & {
  insecure?: true;
};

export const CONNECTION_FLAGS = [
  new Option("--endpoint <address>", "The cluster's management address. Default: ELEMENTSW_SERVER."),
  new Option("--username <name>", "The account to log in as. Default: ELEMENTSW_USERNAME."),
  new Option("--fingerprint <sha256>", "The certificate to trust. Default: ELEMENTSW_FINGERPRINT."),
  new Option(
    "--ca-certificate <file>",
    "A CA to trust, as a PEM or DER file or as PEM text. Default: ELEMENTSW_CA_CERTIFICATE.",
  ),
  new Option("--insecure", "Do not verify the certificate. Default: ELEMENTSW_INSECURE."),
  new Option("--api-version <version>", "Default: ELEMENTSW_API_VERSION, or else the cluster's current version."),
  new Option("--timeout-seconds <n>", "The longest wait for one request. Default: 30."),
  new Option(
    "--retry-seconds <n>",
    "How long to retry after a temporary failure. Default: 60, or 3 if the first connection is refused.",
  ),
];

export const PASSWORD_NOTE = "The password comes from ELEMENTSW_PASSWORD. If that is not set, a terminal asks for it.";

/** The first byte of a certificate in the DER format. */
const DER_START = 0x30;

/** The PEM text of a certificate file, which may be PEM or DER. */
function readCertificateFile(path: string): string {
  const bytes = readSmallFile(path);
  const text = bytes[0] === DER_START && !bytes.includes(PEM_START) ? "" : textOfFile(path, bytes);
  try {
    return text.includes(`${PEM_START} CERTIFICATE`) ? text : new X509Certificate(bytes).toString();
  } catch {
    throw new FileError(`${path} holds no certificate in the PEM or the DER format.`);
  }
}

/** The flags with the text of the CA in place of its file. */
export function withCertificateText(flags: ConnectionFlags): ConnectionFlags {
  const given = flags.caCertificate;
  if (!given || given.includes(PEM_START)) return { ...flags };
  return { ...flags, caCertificate: readCertificateFile(given) };
}

/** The connector to the one cluster that the flags and the environment name. */
export const connectorFor = (flags: ConnectionFlags): Connector =>
  new Connector({ flags: withCertificateText(flags), env: process.env });
