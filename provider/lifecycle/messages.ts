import { type Effect, withoutAccount } from "../cluster/change";
import { cached } from "../util/cached";
import { quote, splitFirstSentence } from "../util/quote";
import { redactValues } from "../util/redact";
import type { Journal } from "./journal";
import { SecretNames } from "./secretNames";

/** How a host shows a line to the user. */
export type Log = (severity: "info" | "warning", text: string) => void;

/** Keeps one operation from saying the same thing many times. */
export class Messages {
  readonly secretNames = new SecretNames();
  private readonly logged = new Set<string>();
  private readonly failures = new Map<string, string>();

  constructor(readonly journal?: Journal) {}

  logOnce(log: Log, severity: "info" | "warning", text: string): void {
    if (!this.logged.has(text)) log(severity, text);
    this.logged.add(text);
  }

  /** One cause, such as a wrong password, fails every resource of a cluster. Each says what failed, and the first also says what to do. */
  shorten(failure: string, resourceLabel: string): string {
    const first = cached(this.failures, failure, () => resourceLabel);
    const [reason, rest] = splitFirstSentence(failure);
    if (first === resourceLabel || rest === undefined) return failure;
    return `${reason} The error for ${first.replace(/^The /, "the ")} says more.`;
  }
}

/** Speaks for one resource, and strikes its secrets from all that it says. */
export class Reporter {
  constructor(
    private readonly messages: Messages,
    private readonly log: Log,
    /** The resource in words, such as `ClusterAdmin "joe"`. */
    readonly label: string,
    private readonly secrets: string[],
  ) {}

  readonly info = (text: string): void => {
    this.messages.logOnce(this.log, "info", `${this.label}: ${this.redact(text)}`);
  };

  readonly warn = (text: string): void => {
    this.messages.logOnce(this.log, "warning", `${this.label}: ${this.redact(text)}`);
  };

  /** Gives a warning that concerns the whole cluster, and so does not name the resource. */
  warnOfCluster(text: string): void {
    this.messages.logOnce(this.log, "warning", text);
  }

  redact(text: string): string {
    return this.messages.secretNames.strike(redactValues(text, this.secrets));
  }

  /** The effect without its account's name, if this resource keeps that secret. */
  conceal<T extends Effect>(effect: T): T {
    const { account } = effect;
    if (account === undefined || redactValues(quote(account), this.secrets) === quote(account)) return effect;
    return withoutAccount(effect, [this.label]);
  }

  /** Returns a reason for a failure as the host should show it. A review that is watching hears of it too. */
  failure(reason: string): string {
    const text = this.redact(reason);
    try {
      this.messages.journal?.({ type: "problem", text, resource: this.label });
    } catch {
      // The run is failing already, and the host must still get to save what a write has done.
    }
    return text;
  }

  /** The message that the host should show for an expected failure. */
  describeFailure(error: Error): string {
    return this.messages.shorten(this.failure(error.message), this.label);
  }
}
