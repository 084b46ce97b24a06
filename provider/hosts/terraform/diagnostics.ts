import { ElementError } from "../../client/errors";
import type { Log } from "../../lifecycle/messages";
import { escapeCommands, splitFirstSentence } from "../../util/quote";
import { type Diagnostic, pathTo, SEVERITY } from "./protocol";

/** What one response tells the user. */
export class Diagnostics {
  readonly list: Diagnostic[] = [];

  /** The CLI has no level below a warning. It merges warnings that have the same summary, so the whole text goes there. */
  readonly log: Log = (_, text) => {
    this.list.push({ severity: SEVERITY.warning, summary: escapeCommands(text.trim()) });
  };

  /** With an attribute's name, the CLI shows that attribute's line. */
  fail(text: string, attribute?: string): void {
    const [summary, detail] = splitFirstSentence(escapeCommands(text.trim()));
    this.list.push({ severity: SEVERITY.error, summary, detail, attribute: attribute ? pathTo(attribute) : undefined });
  }

  failWith(error: unknown): void {
    const isFault = error instanceof Error && !(error instanceof ElementError);
    this.fail(isFault ? `The provider has a fault. ${error.stack ?? ""}` : (error as Error).message);
  }
}
