import { withColons } from "../client/connection";
import { digest } from "../util/digest";

/** Which cluster an object is on. It is kept in state, and a `connection` is secret, so the address is a digest. */
export interface Identity {
  /** Absent when the provider's account lacks the `reporting` access that reads it. */
  uuid?: string;
  address: string;
  certificate: string;
}

/** As much of an identity as state and settings tell. */
export interface PartialIdentity extends Partial<Identity> {
  /** Set where several certificates are pinned, of which the cluster may show any. */
  certificates?: string[];
}

/** The certificates that the cluster may show. There are none if nothing tells. */
const certificatesOf = ({ certificate, certificates = [] }: PartialIdentity): string[] =>
  certificate ? [certificate] : certificates;

/** A certificate as `Identity` has it, from its SHA-256 in hex with or without colons. */
export const certificateDigest = (fingerprint: string): string => digest(withColons(fingerprint));

export type Verdict = "same" | "unclear" | "other";

/**
 * Without UUIDs, the answer is unclear if two addresses show the same certificate, because clusters can share one. It is also
 * unclear if either certificate is not known.
 */
export function compareClusters(a: PartialIdentity, b: PartialIdentity): Verdict {
  if (a.uuid && b.uuid) return a.uuid === b.uuid ? "same" : "other";
  if (a.address !== undefined && a.address === b.address) return "same";
  const [ofA, ofB] = [certificatesOf(a), certificatesOf(b)];
  return ofA.length > 0 && ofB.length > 0 && !ofA.some((each) => ofB.includes(each)) ? "other" : "unclear";
}
