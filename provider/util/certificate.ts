import { generateKeyPairSync, randomBytes, sign, X509Certificate } from "node:crypto";

// Node can read a certificate but not make one, and the libraries that can would add a tree of run-time dependencies
// to every user's install. One fixed shape of certificate needs only the few DER rules below.

export interface CertificateRequest {
  commonName: string;
  dnsName: string;
  /** The IP addresses that the certificate is for, each as its bytes in hexadecimal. */
  addresses?: string[];
  validDays: number;
}

const DAY_MS = 86_400_000;

// Object identifiers, as DER encodes them.
const ECDSA_WITH_SHA256 = "2a8648ce3d040302";
const COMMON_NAME = "550403";
const BASIC_CONSTRAINTS = "551d13";
const ALTERNATIVE_NAMES = "551d11";

function der(tag: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

const hex = (digits: string): Buffer => Buffer.from(digits, "hex");
const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const utcTime = (time: number): Buffer =>
  der(0x17, Buffer.from(`${new Date(time).toISOString().replace(/\D/g, "").slice(2, 14)}Z`));
const extension = (oid: string, value: Buffer): Buffer => sequence(der(0x06, hex(oid)), der(0x04, value));

/** Makes a key, as PEM text, and a certificate for it that is its own CA. */
export function selfSign(request: CertificateRequest): { key: string; certificate: X509Certificate } {
  const { commonName, dnsName, addresses = [], validDays } = request;
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const algorithm = sequence(der(0x06, hex(ECDSA_WITH_SHA256)));
  const name = sequence(der(0x31, sequence(der(0x06, hex(COMMON_NAME)), der(0x0c, Buffer.from(commonName)))));
  const isAuthority = extension(BASIC_CONSTRAINTS, sequence(der(0x01, hex("ff"))));
  const hosts = sequence(der(0x82, Buffer.from(dnsName)), ...addresses.map((address) => der(0x87, hex(address))));

  const signed = sequence(
    der(0xa0, der(0x02, hex("02"))),
    der(0x02, hex("01"), randomBytes(15)),
    algorithm,
    name,
    sequence(utcTime(Date.now() - DAY_MS), utcTime(Date.now() + validDays * DAY_MS)),
    name,
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(isAuthority, extension(ALTERNATIVE_NAMES, hosts))),
  );
  const signature = der(0x03, hex("00"), sign("sha256", signed, privateKey));
  return {
    key: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    certificate: new X509Certificate(sequence(signed, algorithm, signature)),
  };
}
