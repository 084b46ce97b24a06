import { cached } from "../util/cached";

/** How a host shows a line to the user. */
export type Log = (severity: "info" | "warning", text: string) => void;

/** Keeps one operation from saying the same thing many times. */
export class Messages {
  private readonly logged = new Set<string>();
  private readonly failures = new Map<string, string>();

  logOnce(log: Log, severity: "info" | "warning", text: string): void {
    if (!this.logged.has(text)) log(severity, text);
    this.logged.add(text);
  }

  /** One cause, such as a wrong password, fails every resource of a cluster. Only the first of them gives the reason. */
  shorten(failure: string, resourceLabel: string): string {
    const first = cached(this.failures, failure, () => resourceLabel);
    return first === resourceLabel ? failure : `Failed for the same reason as ${first}.`;
  }
}
