import type { Admin } from "../../provider/client/objects";
import { digest } from "../../provider/util/digest";

const MAX_NAME_LENGTH = 48;

/** The telling part of a username: the first value of a distinguished name, or the value of a SAML attribute. */
function slug(username: string): string {
  const value = /^[^=,]+=((?:\\.|[^,])+)/.exec(username)?.[1] ?? username;
  const words = value.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["unnamed"];
  return Array.from(words.join("-")).slice(0, MAX_NAME_LENGTH).join("").replace(/-$/, "");
}

/**
 * The name of an admin's resource. It depends on that account alone, so a later import gives the same name whichever
 * accounts have come and gone. A plain local name is used as it is. Any other gets a digest, which keeps it unique.
 */
export function resourceName({ username, authMethod }: Admin): string {
  const isPlain = authMethod === "Cluster" && /^[\w.-]+$/.test(username) && !username.includes("--");
  return isPlain && username.length <= MAX_NAME_LENGTH
    ? username
    : `${slug(username)}--${digest(username).slice(0, 8)}`;
}
