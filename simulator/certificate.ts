import { randomBytes } from "node:crypto";
import { selfSign } from "../provider/util/certificate";

export interface Certificate {
  key: string;
  cert: string;
  fingerprint: string;
}

const LOOPBACK = { dnsName: "localhost", addresses: ["7f000001", "1".padStart(32, "0")] };

/** Makes a self-signed certificate that is its own CA. One that does not name loopback is like the factory's. */
export function makeCertificate(namesLoopback: boolean): Certificate {
  // OpenSSL finds a CA by its name, so two simulators in one bundle need different ones.
  const commonName = `Element simulator ${randomBytes(4).toString("hex")}`;
  const names = namesLoopback ? LOOPBACK : { dnsName: "element.invalid" };
  const { key, certificate } = selfSign({ commonName, ...names, validDays: 365 });
  return { key, cert: certificate.toString(), fingerprint: certificate.fingerprint256 };
}
