// The CLI plans each change again before it applies it, and shows the provider nothing of the first plan. A saved plan is
// applied by another run, which shares no claims either. So each claim also goes into its resource's planned private bytes,
// which the plan's file holds as they are.
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import type { PlanClaim } from "./planClaims";

const MARK = "element-plan-claim:";

/** When a saved plan's claims count as made. Their own times may be by another machine's clock. */
export const SAVED = -Infinity;

export const encodeClaim = (claim: PlanClaim): string => MARK + Buffer.from(JSON.stringify(claim)).toString("hex");

/** There is no result if the file cannot be read, as when OpenTofu has encrypted it. */
export function claimsInSavedPlan(path: string): PlanClaim[] | undefined {
  try {
    const { tfplan } = unzipSync(readFileSync(path), { filter: ({ name }) => name === "tfplan" });
    if (!tfplan) return undefined;
    const found = Buffer.from(tfplan)
      .toString("latin1")
      .matchAll(new RegExp(`"${MARK}([0-9a-f]+)"`, "g"));
    const claims = Array.from(found, ([, hex = ""]) => JSON.parse(Buffer.from(hex, "hex").toString()) as PlanClaim);
    return claims.map((claim) => ({ ...claim, madeAt: SAVED }));
  } catch {
    return undefined;
  }
}
