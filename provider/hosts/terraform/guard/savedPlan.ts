// The run that applies a saved plan shares no claim files with the run that made the plan. So each claim also goes into its
// resource's planned private bytes. The plan's file holds those bytes unchanged, and the apply searches it for them.
import { readFileSync, statSync } from "node:fs";
import { unzipSync } from "fflate";

const MARK = "element-plan-claim:";

export const encodeClaim = (claim: object | undefined): string | undefined =>
  claim && MARK + Buffer.from(JSON.stringify(claim)).toString("hex");

/** Returns `undefined` if the file cannot be read, for example because OpenTofu has encrypted it. */
export function claimsInSavedPlan(path: string): unknown[] | undefined {
  try {
    const { tfplan } = unzipSync(readFileSync(path), { filter: ({ name }) => name === "tfplan" });
    if (!tfplan) return undefined;
    const text = Buffer.from(tfplan).toString("latin1");
    const found = text.matchAll(new RegExp(`"${MARK}([0-9a-f]+)"`, "g"));
    return Array.from(found, ([, hex = ""]): unknown => JSON.parse(Buffer.from(hex, "hex").toString()));
  } catch {
    return undefined;
  }
}

/** A plan is a zip file or, once OpenTofu has encrypted it, JSON. */
export function isPlanFile(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    const text = readFileSync(path, "latin1");
    return text.startsWith("PK") || (text.startsWith("{") && text.includes('"encrypted_data"'));
  } catch {
    return false;
  }
}
