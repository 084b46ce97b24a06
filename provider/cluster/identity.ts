import { digest } from "../util/digest";

/** Which cluster an object is on. It is kept in state, and a `connection` is secret, so the address is a digest. */
export interface Identity {
  /** Absent when the provider's account lacks the `reporting` access that reads it. */
  uuid?: string;
  address: string;
  certificate: string;
}

/** A certificate as `Identity` has it, from its SHA-256 in hex with or without colons. */
export const certificateDigest = (fingerprint: string): string =>
  digest(fingerprint.replaceAll(":", "").replace(/..(?!$)/g, "$&:"));

export type Verdict = "same" | "unclear" | "other";

/**
 * Without UUIDs, one certificate at two addresses leaves the answer unclear, because clusters can share one. So does a
 * certificate that is not known.
 */
export function compareClusters(a: Partial<Identity>, b: Partial<Identity>): Verdict {
  if (a.uuid && b.uuid) return a.uuid === b.uuid ? "same" : "other";
  if (a.address !== undefined && a.address === b.address) return "same";
  return a.certificate && b.certificate && a.certificate !== b.certificate ? "other" : "unclear";
}
