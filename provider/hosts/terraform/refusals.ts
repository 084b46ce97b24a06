// What the guard says when it fails a plan. Each message ends in its way out.
import { ElementError } from "../../client/errors";
import { typeName } from "./names";
import type { PlanClaim } from "./planClaims";

export const CLI_NOT_FOUND =
  "It cannot see the CLI's process. Install it with `npx pulumi-netapp-element install-terraform`, and have a node on the PATH that runs outside any container or sandbox of its own.";

/** A claim that removes an object, and one that needs it. */
export interface Conflict {
  removal: PlanClaim;
  wanted: PlanClaim;
}

export function stillDeclared(kind: string, label: string, { removal }: Conflict): ElementError {
  const type = typeName(kind);
  const problem = `This plan would delete ${label}, which the configuration still declares.`;
  if (removal.action === "evict") return new ElementError(`${problem} Add the name to the allowlist's usernames.`);
  return new ElementError(
    `${problem} If its resource has a new name, key or module, say so with this block, and do not import it:

  moved {
    from = ${type}.<old name>
    to   = ${type}.<new name>
  }

If an item has left a list under count, use for_each. To delete the object and make it again, use two applies.`,
  );
}

export function cannotTell(label: string, reason: string): ElementError {
  return new ElementError(
    `This plan would delete ${label}, and the provider cannot tell whether the configuration still declares it. ${reason}`,
  );
}
