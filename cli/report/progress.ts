import type { Logger } from "../clusters/connector";
import { printToStderr } from "../io/standardOutput";

const CLEAR_LINE = "\r\x1b[K";

/** One line on standard error that is written over again and again. Without a terminal, only warnings are printed. */
export class Progress {
  private readonly isShown = process.stderr.isTTY && process.env.TERM !== "dumb";
  private line = "";

  readonly logger: Logger = {
    warn: (text) => {
      this.printAbove(text);
    },
    progress: (text) => {
      if (process.stderr.isTTY) this.printAbove(text);
    },
  };

  show(line: string): void {
    this.line = line;
    if (this.isShown) process.stderr.write(CLEAR_LINE + line);
  }

  private printAbove(text: string): void {
    printToStderr(this.isShown ? CLEAR_LINE + text : text);
    this.show(this.line);
  }
}
