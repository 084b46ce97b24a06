export interface CheckResult {
  name: string;
  /** A warning means that the provider works, but with less than it could. */
  status: "ok" | "warning" | "failed" | "skipped";
  /** What was found, and the remedy if one is needed. It holds no username, no address and no text of the cluster's. */
  summary: string;
  /** The same with names and addresses, for the person who runs the command. */
  details?: string;
}

type Make = (name: string, summary: string, details?: string) => CheckResult;

const maker =
  (status: CheckResult["status"]): Make =>
  (name, summary, details) => ({ name, status, summary, details });

export const ok = maker("ok");
export const warning = maker("warning");
export const failed = maker("failed");
export const skipped = maker("skipped");
