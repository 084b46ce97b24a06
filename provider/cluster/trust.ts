// Which certificates the settings accept for a cluster. State keeps that, so that a plan can tell when they accept more.
import { skipsVerification } from "../client/tls";
import { digest } from "../util/digest";
import { sameSet } from "../util/json";
import type { Effect } from "./change";
import { certificateDigest } from "./identity";
import type { PartialSettings } from "./settings/resolve";

const ANY = "any";
const AUTHORITY = "ca ";

/** This is in users' state, so it is a stored format. */
export interface Trust {
  /** `any`, or the digest of each pinned certificate, or that of each CA after `ca `. It is empty for the usual roots. */
  accepts: string[];
  /** Set if environment variables say so. Those may be absent from a plan, and differ from one machine to the next. */
  isFromVariables?: boolean;
}

export function acceptedBy(settings: PartialSettings): string[] {
  if (skipsVerification(settings)) return [ANY];
  return (
    settings.fingerprint?.map(certificateDigest) ?? settings.caCertificate?.map((pem) => AUTHORITY + digest(pem)) ?? []
  );
}

const written = ({ accepts, isFromVariables }: Trust): string[] => (isFromVariables ? [] : accepts);

/** Whether the settings that are written down have changed. Without a record in state, they count as unchanged. */
export const isRewritten = (before: Trust | undefined, now: Trust): boolean =>
  before !== undefined && !sameSet(written(before), written(now));

const weakened = (subject: string, state: string, consequence: string): Effect => ({
  severity: "high",
  subject: [subject],
  verb: "is",
  objects: [state],
  consequence,
});

/** How the settings accept more than they did. `certificate` is the one that the cluster last showed. */
export function describeTrust(before: Trust | undefined, now: Trust, certificate: string): Effect[] {
  if (before?.accepts.includes(ANY)) return [];
  if (now.accepts.includes(ANY))
    return [weakened("The certificate", "not verified", ", and so whoever answers there gets the provider's password")];
  if (before && now.accepts.length === 0 && written(before).length > 0)
    return [weakened("The certificate", "no longer pinned", ", and so the environment decides whom to trust")];

  const added = now.accepts.filter((each) => each !== certificate && !before?.accepts.includes(each));
  if (added.some((each) => !each.startsWith(AUTHORITY)))
    return [weakened("Another certificate", "trusted", ", and so whoever has it can get the provider's password")];
  // Without a record, nothing tells whether a CA is new.
  if (added.length === 0 || !before) return [];
  return [weakened("Another CA", "trusted", ", and so whoever it vouches for can get the provider's password")];
}
