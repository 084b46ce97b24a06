import { ElementError } from "../../client/errors";
import { splitFirstSentence } from "../../util/quote";
import { type Diagnostic, pathTo, SEVERITY } from "./protocol";

/** What one response tells the user. */
export class Diagnostics {
  readonly list: Diagnostic[] = [];

  /** The CLI folds warnings that have one summary into one, so the whole text is the summary. */
  warn(text: string, detail?: string): void {
    this.list.push({ severity: SEVERITY.warning, summary: text.trim(), detail });
  }

  /** With an attribute's name, the CLI shows that attribute's line. */
  fail(text: string, attribute?: string): void {
    const [summary, detail] = splitFirstSentence(text.trim());
    this.list.push({ severity: SEVERITY.error, summary, detail, attribute: attribute ? pathTo(attribute) : undefined });
  }

  /** Runs a request, and makes its response whether it succeeds or fails. */
  async around(work: () => object | Promise<object>): Promise<object> {
    try {
      return { ...(await work()), diagnostics: this.list };
    } catch (error) {
      const isFault = error instanceof Error && !(error instanceof ElementError);
      this.fail(isFault ? `The provider has a fault. ${error.stack ?? ""}` : (error as Error).message);
      return { diagnostics: this.list };
    }
  }
}
