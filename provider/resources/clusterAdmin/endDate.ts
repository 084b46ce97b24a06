// An account's end date. The cluster keeps it as an attribute, so that a report sees it without any state.
import { omit, type Props, UNKNOWN } from "../../util/json";
import { instantOf, isDateOrTime } from "../../util/time";

export const END_DATE = "expiresAt";

/** The ID of a resource whose account has ended. */
export const EXPIRED_ID = "expired";

/** An end date that a plan does not know yet has not passed. */
export const hasEnded = ({ expiresAt }: { expiresAt?: string }, now: () => number): boolean =>
  expiresAt !== undefined && expiresAt !== UNKNOWN && instantOf(expiresAt) <= now();

export const sameTime = (a: string, b: string): boolean => instantOf(a) === instantOf(b);

/** The end date among an account's attributes, if they have one that is a time. */
export function endDateIn({ [END_DATE]: value }: Props): string | undefined {
  return typeof value === "string" && isDateOrTime(value) ? value : undefined;
}

/** The attributes as the cluster is to have them. */
export const withEndDate = ({ attributes, expiresAt }: { attributes: Props; expiresAt?: unknown }): Props =>
  expiresAt === undefined ? attributes : { ...attributes, [END_DATE]: expiresAt };

/** Takes the end date out of the cluster's attributes. Unless one is declared, an attribute of that name is an ordinary one. */
export function splitEndDate(attributes: Props, declared?: string): { attributes: Props; expiresAt?: string } {
  const found = declared === undefined ? undefined : endDateIn(attributes);
  if (declared === undefined || found === undefined) return { attributes };
  return { attributes: omit(attributes, [END_DATE]), expiresAt: sameTime(found, declared) ? declared : found };
}
