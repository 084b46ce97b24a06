const ERROR = 1;

/** An error that the CLI finds by itself. */
export class CliError extends Error {
  constructor(summary, detail) {
    super(summary);
    this.detail = detail;
  }
}

/** Ends the work on one resource, after its errors have been recorded. */
export class Stopped extends Error {}

export const isError = ({ severity }) => severity === ERROR;

const format = (label, { summary, detail = "", address }) =>
  `\n${label}: ${summary}\n\n${address ? `  with ${address},\n\n` : ""}${detail}\n`;

/** The errors and warnings of one phase. */
export class Diagnostics {
  list = [];

  get hasErrors() {
    return this.list.some(isError);
  }

  add(diagnostics, address) {
    this.list.push(...diagnostics.map((each) => ({ ...each, address })));
  }

  /** Runs the work on one resource, or on the provider, and resolves to whether it succeeded. */
  async attempt(address, work) {
    try {
      await work();
      return true;
    } catch (error) {
      if (error instanceof CliError)
        this.add([{ severity: ERROR, summary: error.message, detail: error.detail }], address);
      else if (!(error instanceof Stopped)) throw error;
      return false;
    }
  }

  get errors() {
    return this.list
      .filter(isError)
      .map((each) => format("Error", each))
      .join("");
  }

  /** Of the warnings that have one summary, the CLI shows only the first. */
  get warnings() {
    const all = this.list.filter((each) => !isError(each));
    const firsts = all.filter((each) => each === all.find(({ summary }) => summary === each.summary));
    return firsts.map((each) => format("Warning", each)).join("");
  }
}
