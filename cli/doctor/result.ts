export interface CheckResult {
  name: string;
  /** A warning means that the provider works, but with less than it could. */
  status: "ok" | "warning" | "failed" | "skipped";
  /** What was found, and the remedy if one is needed. It holds no username, no address and no text of the cluster's. */
  summary: string;
  /** The same with names and addresses, for the person who runs the command. */
  details?: string;
}

const resultWith =
  (status: CheckResult["status"]) =>
  (name: string, summary: string, details?: string): CheckResult => ({ name, status, summary, details });

export const ok = resultWith("ok");
export const warning = resultWith("warning");
export const failed = resultWith("failed");
export const skipped = resultWith("skipped");
