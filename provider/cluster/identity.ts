import { createHash } from "node:crypto";
import type { ElementClient } from "../client/client";
import { ignoreRefusal } from "../client/errors";
import { withoutUndefined } from "../util/json";

/** Which cluster an object is on. It is kept in state, so the address is a digest: a `connection` is secret. */
export interface Identity {
  /** Absent when the provider's account lacks the `reporting` access that reads it. */
  uuid?: string;
  address: string;
  certificate: string;
}

export const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 16);

export async function identify(client: ElementClient): Promise<Identity> {
  const info = await client.read("GetClusterInfo", {}).catch(ignoreRefusal);
  const uuid = info?.clusterInfo.uuid;
  return withoutUndefined({
    uuid: uuid === "" ? undefined : uuid,
    address: digest(client.connection.endpoint.address),
    certificate: digest(client.fingerprint),
  });
}

/** Without UUIDs, one certificate at two addresses is only a hint: clusters can share a certificate. */
export function compareClusters(a: Identity, b: Identity): "same" | "alike" | "other" {
  if (a.uuid && b.uuid) return a.uuid === b.uuid ? "same" : "other";
  if (a.address === b.address) return "same";
  return a.certificate === b.certificate ? "alike" : "other";
}
